import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, warning } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { reasonOf } from "../platform/errors.js";
import { hasContent, readIfPresent, removeLeftovers, replaceFile, writeTemporary } from "../platform/files.js";
import { currentFolder, showPath, upwardFrom } from "../platform/paths.js";
import { isAsOnDisk } from "../project/readings.js";
import { updateCopies, updateDocumentCopies } from "./copies.js";
import { withLock } from "./lock.js";
import type { Plan, Step } from "./plan.js";
import { copiesFolder, stateFolder } from "./state.js";
import { logRun } from "./undo-log.js";

/** Outputs matter and state does not, so a failure to store it stops nothing. */
function storeState(root: string, store: () => void): Diagnostic[] {
  try {
    store();
    return [];
  } catch (thrown) {
    const fix =
      "make this folder writable; otherwise a later run may refuse to overwrite the files that this run generated";
    return [
      warning(`cannot save the record of generated files: ${reasonOf(thrown)}`, placeOfFile(stateFolder(root)), {
        fix,
      }),
    ];
  }
}

/** Saves what it takes to undo some steps, and gives a warning if it cannot. `keys` are more records to save. */
export function logForUndo(
  root: string,
  steps: Parameters<typeof logRun>[1],
  plan: Plan | undefined,
  keys: readonly string[] = [],
): Diagnostic[] {
  const all = new Set(plan?.copies ? [...keys, ...steps.flatMap(({ key }) => key ?? [])] : []);
  try {
    logRun(
      root,
      steps,
      Array.from(all, (key) => ({ key, record: plan?.records.stored.get(key) })),
    );
    return [];
  } catch (thrown) {
    return [warning(`litmap undo cannot take back this run: ${reasonOf(thrown)}`, placeOfFile(stateFolder(root)))];
  }
}

/** The steps that discard something, each with the steps for the same output. */
function preciousSteps(steps: readonly Step[]): Step[] {
  const keys = new Set(steps.flatMap(({ key, isPrecious }) => (isPrecious && key) || []));
  return steps.filter(({ key }) => key !== undefined && keys.has(key));
}

/** Another run may have done the same work meanwhile. */
function isAsPlanned({ file, before, content }: Step): boolean {
  const now = readIfPresent(file);
  return (
    now === undefined ||
    (before !== undefined && now.equals(before)) ||
    (content !== undefined && hasContent(now, content))
  );
}

function remove(file: string, outDir: string): void {
  fs.rmSync(file, { force: true });
  for (const folder of upwardFrom(path.dirname(file))) {
    if (folder === outDir || folder === currentFolder()) return;
    try {
      fs.rmdirSync(folder);
    } catch {
      // It is not empty, or another run has removed it.
      return;
    }
  }
}

export interface WriteResult {
  readonly done: readonly Step[];
  readonly diagnostics: readonly Diagnostic[];
  /** Nothing was written, because files changed after the plan was made. A new plan may succeed. */
  readonly isOutdated?: boolean;
}

/** What has changed since the plan was made. Old documents must not undo a run that has read newer ones. */
function findChange({ steps, documents }: Plan): Diagnostic | undefined {
  const fix = "run the command again";
  const step = steps.find((one) => !isAsPlanned(one));
  if (step) return error(`${showPath(step.file)} changed while litmap was running`, step.place, { fix });
  const isReplacing = steps.some(({ before }) => before !== undefined);
  const document = isReplacing ? documents.find((one) => !isAsOnDisk(one)) : undefined;
  return document && error("this document changed while litmap was running", placeOfFile(document.path), { fix });
}

/** Carries out a plan, unless it has refusals. `isLogged` says that the caller has logged its steps for `undo`. */
export function commit(plan: Plan, isLogged = false): WriteResult {
  if (plan.refusals.length > 0) return { done: [], diagnostics: plan.refusals };
  const precious = isLogged ? [] : preciousSteps(plan.steps);
  const take = (): WriteResult => takeSteps(plan, precious);
  return plan.records.isInUse || precious.length > 0 ? withLock(stateFolder(plan.root), take) : take();
}

/** All new content is first written beside its place, so that a full disk or a read-only folder stops the run before any output has changed. */
function takeSteps(plan: Plan, precious: readonly Step[]): WriteResult {
  const { root, outDir, steps, records, forgotten, copies, sources } = plan;
  const warnings = [...plan.warnings];
  const temporaries = new Map<Step, string>();
  const done: Step[] = [];
  const diagnostics: Diagnostic[] = [];
  let current: Step | undefined;
  const folders =
    steps.length === 0 ? [] : [stateFolder(root), copiesFolder(root), ...steps.map(({ file }) => path.dirname(file))];
  new Set(folders).forEach(removeLeftovers);
  try {
    for (current of steps) {
      const { file, content, mode, isSource, key, isMap } = current;
      if (content === undefined) continue;
      const temporary = writeTemporary(file, content, mode, isSource);
      temporaries.set(current, temporary);
      if (copies && key !== undefined && !isMap) records.setTime(key, fs.statSync(temporary).mtimeMs);
    }
    const change = findChange(plan);
    if (change) return { done, diagnostics: [change], isOutdated: true };
    if (precious.length > 0) warnings.push(...logForUndo(root, precious, plan));
    // The state now knows both the old content and the new, so a run that is killed leaves nothing unknown.
    diagnostics.push(...storeState(root, () => records.store()));
    for (current of steps) {
      const temporary = temporaries.get(current);
      if (temporary === undefined) remove(current.file, outDir);
      else replaceFile(temporary, current.file);
      temporaries.delete(current);
      done.push(current);
    }
  } catch (thrown) {
    const { file, place } = current as Step;
    return { done, diagnostics: [error(`cannot write ${showPath(file)}: ${reasonOf(thrown)}`, place)] };
  } finally {
    for (const temporary of temporaries.values()) fs.rmSync(temporary, { force: true });
  }
  const finish = (): void => {
    for (const key of forgotten) records.set(key, undefined);
    records.store();
    records.reload();
    if (copies && records.isInUse) updateCopies(root, records, copies);
    if (sources && records.isInUse) updateDocumentCopies(root, sources.documents, sources.isAll);
  };
  return { done, diagnostics: [...warnings, ...(diagnostics.length > 0 ? diagnostics : storeState(root, finish))] };
}
