// The policy for outputs and their maps.

import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import type { Place } from "../../tangle/document.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { type Output, pathKey } from "../../tangle/outputs.js";
import { isScript } from "../../tangle/script/kind.js";
import type { Reading } from "../../tangle/syntax.js";
import { INLINE_PREFIX, mapComment, mapUrlOf } from "../maps/map-file.js";
import { type Rendering, render } from "../maps/render.js";
import { readSeal, sealedMap } from "../maps/seal.js";
import { hasContent } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { lazy } from "../platform/lists.js";
import { realPath, relativePath, showPath } from "../platform/paths.js";
import { chosenOutputs, type Project } from "../project/project.js";
import type { Settings } from "../project/settings.js";
import { mergeEdit, writtenCode } from "./base.js";
import { describeEdits } from "./describe-edits.js";
import { planOrphans, removeMap } from "./orphans.js";
import { examine, isGenerated, likeness } from "./ownership.js";
import type { Plan } from "./plan.js";
import { Planner, type Verdict } from "./planner.js";
import type { Receipt } from "./receipt.js";
import { copyFile, type OutputRecord, stateFile } from "./state.js";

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
  planner.plan.copies?.set(hash, [code]);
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

/**
 * Notes the stamps of an output's files, so call it before they are read. Gives a function for the hash of those and of
 * all that the output is made from. That is undefined if the output is new, or a file of it has only just changed.
 */
function proofOf(
  { plan }: Planner,
  target: Target,
  { text, spans }: Expansion,
  receipt: Receipt,
): () => string | undefined {
  const { output, file, real, realMap } = target;
  const record = plan.records.stored.get(relativePath(plan.root, file));
  const stamps = (record ? [file, copyFile(plan.root, record), `${file}.map`] : []).map((one) => receipt.dependOn(one));
  const [ofCode, ofCopy, ofMap] = stamps;
  return lazy(() => {
    if (!ofCode || !ofCopy || ofMap === undefined) return undefined;
    const sources = [documentsOf(output), spans.documents.map((document) => document.path), spans.count];
    return hashOf(JSON.stringify([real, realMap, stamps, record, output.mode, sources]), spans.positions(), text);
  });
}

/** Plans an output, unless the receipt proves that neither its code, its positions nor its files have changed. */
function planIfChanged(
  planner: Planner,
  project: Project,
  target: Target,
  options: WriteOptions,
  receipt?: Receipt,
): void {
  const { root, records, steps } = planner.plan;
  const { output, file } = target;
  const rendering = render(output.chunk, file, options.markers === true);
  const proof = receipt && proofOf(planner, target, rendering.bare, receipt);
  const [last, stepsBefore] = [receipt?.lastProofOf(file), steps.length];
  if (last === undefined || last !== proof?.()) planOutput(planner, project, target, rendering, options);
  const isUpToDate = steps.length === stepsBefore && !records.isChanging(relativePath(root, file));
  receipt?.note(file, isUpToDate ? proof?.() : undefined);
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
  planner.plan.copies = new Map();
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
