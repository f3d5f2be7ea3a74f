// The policy for outputs and their maps.

import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { type Place, placeOfFile } from "../../tangle/document.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { type Output, pathKey } from "../../tangle/outputs.js";
import { isScript } from "../../tangle/script/kind.js";
import type { Reading } from "../../tangle/syntax.js";
import { INLINE_PREFIX, mapComment, mapUrlOf } from "../maps/map-file.js";
import { type Rendering, render } from "../maps/render.js";
import { readSeal, sealedMap } from "../maps/seal.js";
import { hasContent, readIfPresent } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { lazy } from "../platform/lists.js";
import { isFile, isInside, realPath, relativePath, showPath } from "../platform/paths.js";
import { chosenOutputs, type Project } from "../project/project.js";
import type { Settings } from "../project/settings.js";
import { mergeEdit, writtenCode } from "./base.js";
import { describeEdits } from "./describe-edits.js";
import { examine, isGenerated, likeness, withoutMarkers } from "./ownership.js";
import type { Plan } from "./plan.js";
import { Planner, type Verdict } from "./planner.js";
import type { Receipt } from "./receipt.js";
import { copyFile, type OutputRecord, readCopy, stateFile } from "./state.js";

export interface WriteOptions {
  /** Canonical. By default the root. */
  readonly outDir?: string | undefined;
  /** These two override the settings. */
  readonly markers?: boolean | undefined;
  readonly map?: Settings["map"] | undefined;
  readonly force?: boolean;
  /** Named documents that have been deleted since the command began. Their outputs go too. */
  readonly deleted?: readonly string[];
  /** By default, those that the chosen documents have a share in. */
  readonly outputs?: readonly Output[];
  /** By path, the content of the files whose edits are being stitched. They may be replaced. */
  readonly stitched?: ReadonlyMap<string, Buffer>;
  /** The user has handed the existing files over, so they count as litmap's own. */
  readonly takesOver?: boolean;
}

/** A map is ours if its seal holds. */
export function judgeMap(file: string, before: Buffer, place: Place): Verdict {
  const fix = "move the file, or pass --force to replace it";
  if (readSeal(before)) return {};
  return {
    refusal: error(`${showPath(file)} already exists, and was edited or was not written by litmap`, place, { fix }),
  };
}

function removeMap(planner: Planner, output: string, place: Place): void {
  planner.remove(`${output}.map`, place, (before) => (readSeal(before)?.output ? {} : undefined));
}

/** A file that was there before litmap stays, without the markers and the map comment that would now mislead. */
function giveBack(planner: Planner, named: string, record: OutputRecord): void {
  const file = realPath(named);
  const before = isFile(file) && isInside(planner.plan.outDir, file) ? readIfPresent(file) : undefined;
  if (before === undefined) return;
  const place = placeOfFile(named);
  const { isOurs, code } = examine(named, before, record);
  const plain = withoutMarkers(code);
  if (isOurs && plain !== before.toString().replaceAll("\r\n", "\n"))
    planner.write({ file, content: [Buffer.from(plain)], place, judge: () => ({}) });
}

/** An output is an orphan only if this run has read, or seen the end of, every document that defined it. */
function planOrphans(planner: Planner, project: Project, deleted: readonly string[] = []): void {
  const { root, program, chosen, named } = project;
  const known = new Set([...(chosen ?? program.readings.map(({ document }) => document.path)), ...deleted]);
  const isGone = (file: string): boolean =>
    !isFile(file) && (named.length === 0 || named.some((folder) => isInside(folder, file)));
  const isOver = ({ documents }: OutputRecord): boolean =>
    documents.map((name) => path.resolve(root, name)).every((file) => known.has(file) || isGone(file));
  for (const { file, record } of planner.leftovers(isOver)) {
    const place = placeOfFile(file);
    if (record.wasFound) giveBack(planner, file, record);
    else
      planner.remove(file, place, (before) => {
        const existing = examine(file, before, record);
        if (existing.isOurs) return {};
        const notes = describeEdits(existing.code, readCopy(root, record), undefined, place);
        const fix = "pass --force to remove it, or delete .litmap to keep it as a file of your own";
        return {
          refusal: error("no document generates this file any more, but it was edited, so it was not removed", place, {
            notes,
            fix,
          }),
        };
      });
    removeMap(planner, file, place);
  }
}

/** Where an output goes. */
interface Target {
  readonly output: Output;
  /** As named, below the output folder. */
  readonly file: string;
  readonly real: string;
  /** With links followed, if the map is to be a file. */
  readonly realMap: string | undefined;
}

function documentsOf({ chunk }: Output): string[] {
  return [...new Set(chunk.parts.map(({ document }) => document.path))];
}

function judgeOutput(
  project: Project,
  target: Target,
  bare: Expansion,
  before: Buffer,
  record?: OutputRecord,
): Verdict {
  const { output, file, real } = target;
  const existing = examine(file, before, record);
  const like = existing.isOurs ? undefined : likeness(file, existing, bare.text, project.settings.dialect);
  if (existing.isOurs || like) return { hash: existing.hash, isCosmetic: like === "annotated" };
  const changed = { output, file, existing, record, bare: bare.text };
  const written = writtenCode(project.root, changed);
  // The edit may be in the documents by now.
  const merged = written === undefined ? undefined : mergeEdit(changed, written);
  if (merged?.clashes.length === 0 && merged.text === bare.text) return {};
  // A Markdown or noweb file without chunks may be an earlier run's output, or someone's prose.
  const isAt = ({ document }: Reading): boolean => pathKey(realPath(document.path)) === pathKey(real);
  if (!existing.wasOurs && project.program.readings.some(isAt))
    return { refusal: error(`output ${output.path} would overwrite a document`, output.place), isFinal: true };
  const notes = describeEdits(existing.code, written, bare, output.place);
  const [message, fix] = existing.wasOurs
    ? [
        "has changed since litmap wrote it",
        "run litmap stitch to move the edit into the document, or litmap tangle --force to discard it",
      ]
    : [
        "already exists, and there is no record that litmap wrote it",
        "run litmap stitch --force to move its code into the document, or litmap tangle --force to replace the file",
      ];
  return { refusal: error(`${showPath(file)} ${message}`, output.place, { notes, fix }) };
}

function planOutput(
  planner: Planner,
  project: Project,
  target: Target,
  rendering: Rendering,
  options: WriteOptions,
): void {
  const { output, file, real, realMap } = target;
  const { place, mode } = output;
  const code = rendering.bytes();
  const hash = hashOf(code);
  const map = isScript(file) && options.map !== "none" ? sealedMap(file, rendering.map(), hash) : undefined;
  const url = map && (realMap ? mapUrlOf(file) : INLINE_PREFIX + Buffer.concat(map).toString("base64"));
  const content = url === undefined ? [code] : [code, Buffer.from(mapComment(url))];
  const documents = documentsOf(output);
  let isAnnotated = false;
  planner.plan.copies.set(hash, [code]);
  planner.write({
    ...{ file: real, content, mode, place, record: { file, hash, documents } },
    isGenerated: (before) => options.takesOver || isGenerated(project.root, examine(file, before, undefined)),
    judge(before, record) {
      if (options.stitched?.get(file)?.equals(before)) return {};
      const verdict = judgeOutput(project, target, rendering.bare, before, record);
      isAnnotated = verdict.isCosmetic === true;
      const withLf = Buffer.from(before.toString().replaceAll("\r\n", "\n"));
      return { ...verdict, isCosmetic: isAnnotated || hasContent(withLf, content) };
    },
  });
  if (realMap && map) {
    const judge = (before: Buffer): Verdict => ({
      ...judgeMap(realMap, before, place),
      isCosmetic: hasContent(Buffer.from(`${before.toString().trimEnd()}\n`), map),
    });
    planner.write({ file: realMap, content: map, place, judge, isCosmetic: isAnnotated });
  } else if (isScript(file)) removeMap(planner, file, place);
}

/** Plans an output, unless the receipt proves that neither its code, its positions nor its files have changed. */
function planIfChanged(
  planner: Planner,
  project: Project,
  target: Target,
  options: WriteOptions,
  receipt?: Receipt,
): void {
  const { root, records, steps, copies } = planner.plan;
  const { output, file, real, realMap } = target;
  const rendering = render(output.chunk, file, options.markers === true);
  const record = records.stored.get(relativePath(root, file));
  const files = record ? [file, copyFile(root, record), `${file}.map`] : [];
  const stamps = files.map((one) => receipt?.dependOn(one));
  const proof = lazy(() => {
    if (!stamps[0] || !stamps[1] || stamps[2] === undefined) return undefined;
    const { text, spans } = rendering.bare;
    const about = [
      real,
      realMap,
      stamps,
      record,
      output.mode,
      documentsOf(output),
      spans.documents.map(({ path }) => path),
    ];
    return hashOf(JSON.stringify([...about, spans.count]), spans.positions(), text);
  });
  const last = receipt?.lastProofOf(file);
  const stepsBefore = steps.length;
  if (last !== undefined && last === proof())
    copies.set(record?.hashes[0] as string, copies.get(record?.hashes[0] as string));
  else planOutput(planner, project, target, rendering, options);
  receipt?.note(
    file,
    steps.length === stepsBefore && !records.isChanging(relativePath(root, file)) ? proof() : undefined,
  );
}

/** The project must be free of errors. */
export function planTangle(project: Project, options: WriteOptions, receipt?: Receipt): Plan {
  const { root, program, settings } = project;
  const { outDir = root, force = false, markers = settings.markers ?? true, map = settings.map ?? "file" } = options;
  const documents = program.readings.filter(({ parts }) => parts.count > 0);
  const sources = documents.map(({ document }) => [document.path, "a document"] as const);
  receipt?.dependOn(stateFile(root));
  const planner = new Planner({ root, outDir, force, sources });
  const targets = program.outputs.flatMap((output): Target[] => {
    const file = path.join(outDir, output.path);
    const real = planner.claim(file, `output ${output.path}`, output.place);
    const hasMapFile = real !== undefined && isScript(file) && map === "file";
    const realMap = hasMapFile ? planner.claim(`${file}.map`, `output ${output.path}.map`, output.place) : undefined;
    return real === undefined || (hasMapFile && !realMap) ? [] : [{ output, file, real, realMap }];
  });
  // Whether an output is an orphan depends on whether its documents are still there.
  for (const name of new Set([...planner.plan.records.stored.values()].flatMap((record) => record.documents)))
    receipt?.dependOn(path.resolve(root, name));
  planOrphans(planner, project, options.deleted);
  const chosen = new Set(options.outputs ?? chosenOutputs(project));
  for (const { document } of program.readings) planner.plan.documents.push(document);
  for (const target of targets)
    if (chosen.has(target.output)) planIfChanged(planner, project, target, { ...options, markers, map }, receipt);
    else receipt?.dependOn(target.file);
  return planner.plan;
}
