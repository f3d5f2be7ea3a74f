// The policy for files that litmap wrote, and that no document asks for any more.

import path from "node:path";
import { error, warning } from "../../tangle/diagnostic.js";
import { type Place, placeOfFile } from "../../tangle/document.js";
import { isScript } from "../../tangle/script/kind.js";
import { readSeal } from "../maps/seal.js";
import { unlessSystemError } from "../platform/errors.js";
import { readIfPresent } from "../platform/files.js";
import { GitError } from "../platform/git.js";
import { isFile, isInside, realPath, relativePath } from "../platform/paths.js";
import { filesUnder } from "../project/discover.js";
import type { Project } from "../project/project.js";
import { readCopy } from "./copies.js";
import { describeEdits } from "./describe-edits.js";
import { documentsNamedBy, type Existing, examine, hasOwnComments, withoutMarkers } from "./ownership.js";
import type { Planner } from "./planner.js";
import type { History } from "./sides/history.js";
import type { OutputRecord } from "./state.js";

interface Orphan {
  readonly file: string;
  readonly record: OutputRecord;
}

export function removeMap(planner: Planner, output: string, place: Place): void {
  const key = relativePath(planner.plan.root, output);
  planner.remove(`${output}.map`, place, (before) => (readSeal(before)?.output ? {} : undefined), key);
}

/** A fresh clone has no records, but a committed script shows by its map or its markers that it was generated. */
function unrecordedOrphans(planner: Planner, { root, settings }: Project, history: History): Orphan[] {
  const hasMapFiles = (settings.map ?? "file") === "file";
  const found = filesUnder(root, root, hasMapFiles ? (name) => name.endsWith(".map") : isScript);
  return found.flatMap((named) => {
    const file = hasMapFiles ? named.slice(0, -".map".length) : named;
    const bytes = planner.isClaimed(file) ? undefined : unlessSystemError(() => readIfPresent(file));
    if (bytes === undefined || !hasOwnComments(file, bytes) || !history.repository.tracks(file)) return [];
    const existing = examine(file, bytes, undefined);
    const documents = documentsNamedBy(file, existing);
    if (documents.length === 0) return [];
    // `build` and `--out-dir` write such files too, so its documents must be gone, or have generated this very file.
    const isOrphan =
      (existing.isOurs && !documents.some(isFile)) || history.lastCommitted(file)?.hash === existing.hash;
    const origin = existing.wasAdopted ? ("adopted" as const) : undefined;
    const record = {
      outDir: "",
      documents: documents.map((one) => relativePath(root, one)),
      hashes: [existing.hash],
      origin,
    };
    return isOrphan ? { file, record } : [];
  });
}

/** Whether git shows that a file is someone's own: it was there before any document, or a commit has made it plain. */
function isPlainInGit(history: History | undefined, file: string, { isOurs, hash, sealed }: Existing): boolean {
  if (!history?.repository.tracks(file)) return false;
  const isCommittedPlain = !isOurs && sealed === undefined && history.isStaged(file, hash);
  return (isCommittedPlain && history.tangledAt(history.head, file) === undefined) || history.beganPlain(file);
}

function planOrphan(planner: Planner, { file: named, record }: Orphan, history: History | undefined): void {
  const { root, outDir, warnings } = planner.plan;
  const [file, place] = [realPath(named), placeOfFile(named)];
  const before = isFile(file) && isInside(outDir, file) ? unlessSystemError(() => readIfPresent(file)) : undefined;
  const existing = before && examine(named, before, record);
  if (existing && (record.origin || existing.wasAdopted || isPlainInGit(history, file, existing))) {
    // It stays, without the markers and the map comment that would now mislead.
    const plain = withoutMarkers(existing.code);
    if (existing.isOurs && hasOwnComments(named, before))
      planner.write({ file, content: [Buffer.from(plain)], place, judge: () => ({}) });
    if (existing.isOurs && record.origin === "unknown") {
      const message = "no document generates this file any more; it was kept, because it may have been adopted";
      warnings.push(warning(message, place, { fix: "delete it if you no longer need it" }));
    }
  } else {
    const notes =
      existing?.isOurs === false
        ? describeEdits(existing.code, readCopy(root, record.hashes[0]), undefined, place)
        : [];
    const message = "no document generates this file any more, but it was edited, so it was not removed";
    const fix = "move the file to keep it, or pass --force to remove it with its edits";
    const refusal = existing?.isOurs ? undefined : error(message, place, { notes, fix });
    planner.remove(named, place, () => ({ refusal, isPrecious: true }), relativePath(root, named));
  }
  removeMap(planner, named, place);
}

/** An output is an orphan only if this run has read, or seen the end of, every document that defined it. */
export function planOrphans(
  planner: Planner,
  project: Project,
  history: () => History | undefined,
  deleted: readonly string[] = [],
): void {
  const { root, program, chosen, named } = project;
  const { outDir, records, warnings } = planner.plan;
  const known = new Set([...(chosen ?? program.readings.map(({ document }) => document.path)), ...deleted]);
  const isGone = (file: string): boolean =>
    !isFile(file) && (named.length === 0 || named.some((folder) => isInside(folder, file)));
  const isOver = ({ documents }: OutputRecord): boolean =>
    documents.map((name) => path.resolve(root, name)).every((file) => known.has(file) || isGone(file));
  const clone = records.stored.size === 0 && named.length === 0 && outDir === root ? history() : undefined;
  try {
    const unrecorded = clone ? unrecordedOrphans(planner, project, clone).filter(({ record }) => isOver(record)) : [];
    for (const orphan of [...planner.leftovers(isOver), ...unrecorded]) planOrphan(planner, orphan, history());
  } catch (thrown) {
    if (!(thrown instanceof GitError)) throw thrown;
    planner.plan.forgotten.length = 0;
    warnings.push(warning(`files that are no longer generated were not removed: ${thrown.message}`, placeOfFile(root)));
  }
}
