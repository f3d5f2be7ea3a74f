// The policy for outputs and their maps.

import fs from "node:fs";
import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import type { Place } from "../../tangle/document.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { type Output, pathKey } from "../../tangle/outputs.js";
import { isScript } from "../../tangle/script/kind.js";
import type { Reading } from "../../tangle/syntax.js";
import { INLINE_PREFIX, mapComment, mapUrlOf } from "../maps/map-file.js";
import { type Rendering, render } from "../maps/render.js";
import { ADOPTED, readSeal, sealedMap } from "../maps/seal.js";
import { unlessSystemError } from "../platform/errors.js";
import { hasContent } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { lazy } from "../platform/lists.js";
import { isFile, realPath, relativePath, showPath, statOf } from "../platform/paths.js";
import { chosenOutputs, type Project } from "../project/project.js";
import type { Settings } from "../project/settings.js";
import { copyFile } from "./copies.js";
import { planOrphans, removeMap } from "./orphans.js";
import { examine, isGenerated, likeness } from "./ownership.js";
import type { Plan } from "./plan.js";
import { type Outcome, originOf, Planner, type Verdict } from "./planner.js";
import type { Receipt } from "./receipt.js";
import { type Comparison, Sides } from "./sides/evidence.js";
import { refusalOf } from "./sides/refusals.js";
import { type OutputRecord, stateFile, withHistory } from "./state.js";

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
  /** By path, the files that were compared with the documents before those changed. They may be replaced. */
  readonly compared?: ReadonlyMap<string, Pick<Comparison, "bytes"> & { readonly isStitched: boolean }>;
  /** The user has handed the existing files over. */
  readonly adopts?: boolean;
}

/** A map is ours if its seal holds, or that of each side of a merge conflict. A map is one line. */
export function judgeMap(file: string, before: Buffer, place: Place): Verdict {
  const sides = (): string[] => before.toString().split(/^(?:<{7}|\|{7}|={7}|>{7}).*\r?\n/m);
  if (readSeal(before) || (before.includes("<<<<<<<") && sides().every((one) => !one || readSeal(Buffer.from(one)))))
    return {};
  const fix = "move the file, or pass --force to replace it";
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

/** What planning each output needs. */
interface Tangling {
  readonly planner: Planner;
  readonly project: Project;
  readonly sides: Sides;
  readonly options: WriteOptions;
  readonly position: () => string | undefined;
}

/** A verdict on an output's file. */
interface OutputVerdict extends Verdict {
  /** The hash of the file's code, if the documents have changed that code. */
  readonly replaced?: string | undefined;
}

function judgeOutput(
  { project, sides, options }: Tangling,
  { output, file, real }: Target,
  bare: string,
  before: Buffer,
  record: OutputRecord | undefined,
): OutputVerdict {
  const known = options.compared?.get(file);
  const comparison = known?.bytes.equals(before) ? undefined : sides.compare(output, file, before, bare);
  const existing = comparison?.existing ?? examine(file, before, record);
  const like = likeness(file, existing, bare, project.settings.dialect);
  const refusal = comparison && refusalOf(comparison);
  const wasCreated = !refusal && (record ? !record.origin : existing.isOurs && !existing.wasAdopted);
  if (!/\S/.test(bare) && !like && /\S/.test(existing.code) && !wasCreated && !known?.isStitched) {
    const fix = "if the block only quotes the file, remove its file attribute; if the file is to be empty, delete it";
    return {
      refusal: error(`this chunk is empty, and would empty ${showPath(file)}`, output.place, { fix }),
      isFinal: true,
    };
  }
  // A Markdown or noweb file without chunks may be an earlier run's output, or someone's prose.
  const isAt = ({ document }: Reading): boolean => pathKey(realPath(document.path)) === pathKey(real);
  if (refusal && !existing.wasOurs && project.program.readings.some(isAt))
    return { refusal: error(`output ${output.path} would overwrite a document`, output.place), isFinal: true };
  if (refusal || comparison?.finding.side === "git") return { refusal, isPrecious: true };
  return { hash: existing.hash, replaced: like ? undefined : existing.hash, isCosmetic: like === "annotated" };
}

function recordOf(
  { planner, options, position }: Tangling,
  { output, file }: Target,
  hash: string,
  { before, verdict, isWritten }: Outcome & { readonly verdict: OutputVerdict | undefined },
  known: OutputRecord | undefined,
): OutputRecord {
  const { root, outDir } = planner.plan;
  const time = statOf(file)?.mtimeMs ?? 0;
  const isAsKnown = !isWritten && known?.hashes[0] === hash && known.times?.[0] === time;
  // After a stitch, going back to earlier code in the file is one more edit.
  const isStitched = options.compared?.get(file)?.isStitched === true;
  // What was written last may come back too, as from a stash, if something else had taken its place.
  const displaced = known?.hashes[0] === (verdict?.hash ?? hash) ? undefined : known?.hashes[0];
  const replaced = [verdict?.replaced, ...(isStitched ? [] : [displaced, ...(known?.replaced ?? [])])];
  return {
    outDir: relativePath(root, outDir),
    documents: documentsOf(output).map((document) => relativePath(root, document)),
    hashes: withHistory([hash, verdict?.hash ?? hash], known?.hashes),
    // The first time is set anew once the file has been written.
    times: isAsKnown ? known.times : before && isWritten && verdict?.hash ? [time, time] : [time],
    replaced: withHistory(replaced.filter((one) => one !== undefined && one !== hash) as string[]),
    position: isAsKnown ? known.position : position(),
  };
}

function planOutput(tangling: Tangling, target: Target, rendering: Rendering): void {
  const { planner, project, options } = tangling;
  const { output, file, real, realMap } = target;
  const { place, mode } = output;
  const key = relativePath(project.root, file);
  const stored = planner.plan.records.stored.get(key);
  const found =
    stored || !isFile(file) ? undefined : unlessSystemError(() => examine(file, fs.readFileSync(file), undefined));
  const isAdopted = options.adopts || stored?.origin === "adopted" || found?.wasAdopted;
  const code = rendering.bytes();
  const hash = hashOf(code);
  const hasMap = isScript(file) && options.map !== "none";
  const map = hasMap ? sealedMap(file, rendering.map(), hash, isAdopted ? ADOPTED : undefined) : undefined;
  const url = map && (realMap ? mapUrlOf(file) : INLINE_PREFIX + Buffer.concat(map).toString("base64"));
  const content = url === undefined ? [code] : [code, Buffer.from(mapComment(url))];
  const withLf = (bytes: Buffer): Buffer =>
    bytes.includes("\r\n") ? Buffer.from(bytes.toString().replaceAll("\r\n", "\n")) : bytes;
  let isAnnotated = false;
  planner.plan.copies?.set(hash, [code]);
  planner.write({
    ...{ file: real, content, mode, place, key },
    record: (outcome, known) => ({
      ...recordOf(tangling, target, hash, outcome, known),
      origin: isAdopted ? "adopted" : originOf(outcome, known, () => !!found && isGenerated(project.root, found)),
    }),
    judge(before, record) {
      if (hasContent(withLf(before), content)) return { isCurrent: true };
      const verdict = judgeOutput(tangling, target, rendering.bare.text, before, record);
      isAnnotated = verdict.isCosmetic === true;
      return verdict;
    },
  });
  if (realMap && map) {
    const judge = (before: Buffer): Verdict => ({
      ...judgeMap(realMap, before, place),
      isCurrent: hasContent(Buffer.from(`${before.toString().trimEnd()}\n`), map),
    });
    planner.write({ file: realMap, content: map, place, key, isMap: true, judge, isCosmetic: isAnnotated });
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
function planIfChanged(tangling: Tangling, target: Target, receipt?: Receipt): void {
  const { planner, options } = tangling;
  const { root, records, steps } = planner.plan;
  const { output, file } = target;
  const rendering = render(output.chunk, file, options.markers === true);
  const proof = receipt && proofOf(planner, target, rendering.bare, receipt);
  const [last, stepsBefore] = [receipt?.lastProofOf(file), steps.length];
  if (last === undefined || last !== proof?.()) planOutput(tangling, target, rendering);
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
  const sides = new Sides(project, planner.plan.records);
  const position = lazy(() => sides.history()?.repository.position());
  const tangling = { planner, project, sides, position, options: { ...options, markers, map } };
  planOrphans(planner, project, sides.history, options.deleted);
  const isAll = project.named.length === 0 || settings.documents !== undefined;
  if (outDir === root) planner.plan.sources = { documents: documents.map(({ document }) => document), isAll };
  const chosen = new Set(options.outputs ?? chosenOutputs(project));
  for (const { document } of program.readings) planner.plan.documents.push(document);
  for (const target of targets)
    if (chosen.has(target.output)) planIfChanged(tangling, target, receipt);
    else receipt?.dependOn(target.file);
  return planner.plan;
}
