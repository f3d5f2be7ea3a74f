import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { readIfPresent } from "../../platform/files.js";
import { hashOf } from "../../platform/hash.js";
import { isFile, showPath } from "../../platform/paths.js";
import { commit, type WriteResult } from "../../write/commit.js";
import { withLock } from "../../write/lock.js";
import { Planner } from "../../write/planner.js";
import { stateFolder } from "../../write/state.js";
import { forgetRun, type LoggedChange, type LoggedRun, loggedRuns, savedContent } from "../../write/undo-log.js";

function refusal(message: string, file: string, run: LoggedRun, { before }: LoggedChange): Diagnostic {
  const saved = before && `what it held before that run is in ${showPath(path.join(run.folder, before))}`;
  return error(message, placeOfFile(file), { fix: saved });
}

function planUndo(root: string, run: LoggedRun): Planner {
  const planner = new Planner({ root, outDir: root, force: false });
  const { steps, refusals, records } = planner.plan;
  for (const change of run.changes) {
    const named = path.resolve(root, change.path);
    const place = placeOfFile(named);
    const now = isFile(named) ? readIfPresent(named) : undefined;
    const hash = now && hashOf(now);
    // The run may have been killed before it came to this file.
    if (hash === change.before) continue;
    const content = change.before === undefined ? undefined : savedContent(run, change.before);
    const file = planner.claim(named, "this file", place);
    if (file === undefined) refusals.push(refusal((refusals.pop() as Diagnostic).message, named, run, change));
    else if (hash !== change.after)
      refusals.push(refusal("this file has changed since the last run, so nothing was undone", file, run, change));
    else if (change.before !== undefined && content === undefined)
      refusals.push(error("the saved copy of this file is missing or damaged, so nothing was undone", place));
    else steps.push({ file, content: content && [content], mode: change.mode, before: now, place, isSource: true });
  }
  planner.plan.copies = new Map();
  for (const { key, record } of run.records) {
    // A deleted file that the user brings back is theirs, or the next tangle would delete it again.
    const wasDeleted = run.changes.some((change) => change.path === key && change.after === undefined);
    records.set(key, record && wasDeleted ? { ...record, origin: "adopted" } : record);
    const [hash = ""] = record?.hashes ?? [];
    const copy = savedContent(run, hash);
    if (copy) planner.plan.copies.set(hash, [copy]);
  }
  return planner;
}

/** Takes back the last run that changed a document, discarded an edit or deleted a file. Undefined if there is none. */
export function undo(root: string): WriteResult | undefined {
  const folder = stateFolder(root);
  if (!fs.existsSync(folder)) return undefined;
  return withLock(folder, () => {
    const [run] = loggedRuns(root);
    const result = run && commit(planUndo(root, run).plan);
    if (run && !result?.diagnostics.some(({ severity }) => severity === "error")) forgetRun(run);
    return result;
  });
}
