import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { type Place, placeOfFile } from "../../tangle/document.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { INLINE_PREFIX, mapComment, mapUrlOf } from "../maps/map-file.js";
import { render } from "../maps/render.js";
import { hashOf, readSeal, sealedMap } from "../maps/seal.js";
import { reasonOf } from "../platform/errors.js";
import { type Content, hasContent, readIfPresent } from "../platform/files.js";
import { isFile, isInside, realPath, relativePath, showPath } from "../platform/paths.js";
import { chosenOutputs, type Project } from "../project/project.js";
import { describeEdits } from "./edits.js";
import { type Existing, entangledEssence, examine, hasAnnotations, withoutMarkers } from "./ownership.js";
import { type OutputRecord, Records, readCopy, withHistory } from "./state.js";
import { findTargets, outOfBounds, type Target } from "./targets.js";

export interface WriteOptions {
  /** Canonical. By default the root. */
  readonly outDir?: string | undefined;
  readonly markers: boolean;
  readonly map: "file" | "inline" | "none";
  readonly force: boolean;
  /** Named documents that have been deleted since the command began. Their outputs go too. */
  readonly deleted?: readonly string[];
}

/** One change to one file. */
export interface Step {
  /** With links followed. */
  readonly file: string;
  /** Undefined to remove the file. */
  readonly content: Content | undefined;
  readonly mode?: number | undefined;
  /** What the file held when the plan was made. */
  readonly before: Buffer | undefined;
  /** What asks for the change. */
  readonly place: Place;
  /** The code stays the same: only line ends or Entangled's annotations go. */
  readonly isCosmetic?: boolean;
}

export interface Plan {
  readonly root: string;
  readonly outDir: string;
  readonly steps: Step[];
  /** The state to store, and the code that its newest hashes stand for. */
  readonly records: Records;
  readonly copies: Map<string, Content>;
  /** The keys of the records to drop once the steps are done. */
  readonly forgotten: string[];
  /** If there is any, no step may be taken. */
  readonly refusals: Diagnostic[];
}

/** Git keeps only the owner's execute bit, and Windows not even that. */
function needsMode(file: string, mode: number | undefined): "no" | "cosmetic" | "yes" {
  const difference = mode === undefined || process.platform === "win32" ? 0 : (fs.statSync(file).mode & 0o777) ^ mode;
  if (difference === 0) return "no";
  return difference & 0o100 ? "yes" : "cosmetic";
}

/** Works out what a tangle would change. It reads files, and changes none. */
class Planner {
  readonly plan: Plan;
  readonly #project: Project;
  readonly #options: WriteOptions;

  constructor(project: Project, options: WriteOptions) {
    const { root } = project;
    this.#project = project;
    this.#options = options;
    const outDir = options.outDir ?? root;
    this.plan = { root, outDir, steps: [], records: new Records(root), copies: new Map(), forgotten: [], refusals: [] };
  }

  planAll(): void {
    const { root, outDir, records, refusals } = this.plan;
    const targets = findTargets(this.#project, outDir, this.#options.map === "file", refusals);
    const chosen = new Set(chosenOutputs(this.#project));
    const live = new Set(targets.map((target) => target.real));
    const mayRemove = this.#removalTest();
    for (const [key, record] of records.stored) {
      const file = path.resolve(root, key);
      if (path.resolve(root, record.outDir) !== outDir || live.has(realPath(file)) || !mayRemove(record)) continue;
      this.#reading(file, placeOfFile(file), () => this.#planRemoval(key, file, record));
    }
    for (const target of targets.filter(({ output }) => chosen.has(output))) {
      this.#reading(target.file, target.output.place, () => this.#planOutput(target));
    }
  }

  #reading(file: string, place: Place, plan: () => void): void {
    try {
      plan();
    } catch (thrown) {
      this.plan.refusals.push(error(`cannot read ${showPath(file)}: ${reasonOf(thrown)}`, place));
    }
  }

  /** An output is an orphan only if this run has read, or seen the end of, every document that defined it. */
  #removalTest(): (record: OutputRecord) => boolean {
    const { root, program, chosen, named } = this.#project;
    const known = new Set([
      ...(chosen ?? program.readings.map(({ document }) => document.path)),
      ...(this.#options.deleted ?? []),
    ]);
    const isGone = (file: string): boolean =>
      !isFile(file) && (named.length === 0 || named.some((folder) => isInside(folder, file)));
    return (record) =>
      record.documents.map((name) => path.resolve(root, name)).every((file) => known.has(file) || isGone(file));
  }

  #planRemoval(key: string, file: string, record: OutputRecord): void {
    const { root, outDir, steps, forgotten, refusals } = this.plan;
    const real = realPath(file);
    forgotten.push(key);
    if (outOfBounds(this.#project, outDir, real)) return;
    const place = placeOfFile(file);
    if (isFile(real)) {
      const before = fs.readFileSync(real);
      const existing = examine(file, before, record);
      if (!existing.isOurs && !this.#options.force) {
        const notes = describeEdits(existing.code, readCopy(root, record), undefined, place);
        const fix = "pass --force to remove it, or delete .litmap to keep it as a file of your own";
        refusals.push(error("no document names this output any more, but it was edited", place, { notes, fix }));
      }
      steps.push({ file: real, content: undefined, before, place });
    }
    this.#planMapRemoval(realPath(`${file}.map`), place);
  }

  #planMapRemoval(file: string, place: Place): void {
    const before =
      isFile(file) && !outOfBounds(this.#project, this.plan.outDir, file) ? fs.readFileSync(file) : undefined;
    if (before && readSeal(before)?.output) this.plan.steps.push({ file, content: undefined, before, place });
  }

  #planOutput(target: Target): void {
    const { output, file, real, realMap } = target;
    const { root, outDir, records, copies, steps } = this.plan;
    const { place, mode } = output;
    const rendering = render(output.chunk, file, this.#options.markers);
    const code = rendering.bytes();
    const hash = hashOf(code);
    const style = realMap === undefined ? "none" : this.#options.map;
    const map = style === "none" ? undefined : sealedMap(file, rendering.map(), hash);
    const url = map && (style === "file" ? mapUrlOf(file) : INLINE_PREFIX + Buffer.concat(map).toString("base64"));
    const content = url === undefined ? [code] : [code, Buffer.from(mapComment(url))];

    const key = relativePath(root, file);
    const record = records.stored.get(key);
    const before = readIfPresent(real);
    const hashes = [hash];
    let isAnnotated = false;
    if (before === undefined) {
      steps.push({ file: real, content, mode, before, place });
    } else if (hasContent(before, content)) {
      const need = needsMode(real, mode);
      if (need !== "no") steps.push({ file: real, content, mode, before, place, isCosmetic: need === "cosmetic" });
    } else {
      const existing = examine(file, before, record);
      isAnnotated = !existing.isOurs && this.#isEntangledVersion(existing, rendering.bare.text);
      const isOurs =
        existing.isOurs || isAnnotated || withoutMarkers(existing.code) === withoutMarkers(rendering.bare.text);
      if (isOurs) hashes.push(existing.hash);
      else this.#refuse(target, existing, record, rendering.bare);
      const isCosmetic = isAnnotated || hasContent(Buffer.from(before.toString().replaceAll("\r\n", "\n")), content);
      steps.push({ file: real, content, mode, before, place, isCosmetic });
    }
    if (realMap && map && style === "file") this.#planMap(realMap, map, place, isAnnotated);
    else if (realMap) this.#planMapRemoval(realMap, place);

    const documents = [...new Set(output.chunk.parts.map((part) => part.document))].map(({ path }) =>
      relativePath(root, path),
    );
    records.set(key, { outDir: relativePath(root, outDir), documents, hashes: withHistory(hashes, record) });
    copies.set(hash, [code]);
  }

  #isEntangledVersion(existing: Existing, code: string): boolean {
    if (this.#project.settings.dialect !== "entangled" && !hasAnnotations(existing.code)) return false;
    return entangledEssence(existing.code) === entangledEssence(code);
  }

  #refuse(
    { output, file, isProse }: Target,
    existing: Existing,
    record: OutputRecord | undefined,
    bare: Expansion,
  ): void {
    const { root, refusals } = this.plan;
    if (isProse && !existing.wasOurs) {
      refusals.push(error(`output ${output.path} would overwrite a document`, output.place));
    } else if (!this.#options.force) {
      const notes = describeEdits(existing.code, readCopy(root, record), bare, output.place);
      const [message, fix] = existing.wasOurs
        ? ["has changed since litmap wrote it", "copy the edit into the document, or pass --force to discard it"]
        : [
            "exists, and neither .litmap nor a map shows that litmap wrote it",
            "copy what you want to keep into the document, or pass --force to replace the file",
          ];
      refusals.push(error(`${showPath(file)} ${message}`, output.place, { notes, fix }));
    }
  }

  #planMap(file: string, content: Content, place: Place, isAnnotated: boolean): void {
    const before = readIfPresent(file);
    if (before && hasContent(before, content)) return;
    if (before && !readSeal(before) && !this.#options.force) {
      const fix = "move it away, or pass --force to replace it";
      this.plan.refusals.push(error(`${showPath(file)} exists, and is not as litmap wrote it`, place, { fix }));
    }
    const isCosmetic =
      isAnnotated || (!!before && hasContent(Buffer.from(`${before.toString().trimEnd()}\n`), content));
    this.plan.steps.push({ file, content, before, place, isCosmetic });
  }
}

/** The project must be free of errors. */
export function planTangle(project: Project, options: WriteOptions): Plan {
  const planner = new Planner(project, options);
  planner.planAll();
  return planner.plan;
}
