import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, warning } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { reasonOf } from "../platform/errors.js";
import { hasContent, readIfPresent, removeLeftovers, writeTemporary } from "../platform/files.js";
import { currentFolder, showPath, upwardFrom } from "../platform/paths.js";
import type { Plan, Step } from "./plan.js";
import { copiesFolder, stateFolder, updateCopies } from "./state.js";

/** Outputs matter and state does not, so a failure to store it stops nothing. */
function storeState(root: string, store: () => void): Diagnostic[] {
  try {
    store();
    return [];
  } catch (thrown) {
    const fix = "without it, a later run may take an output of this one for a file of yours";
    return [warning(`cannot store what was written: ${reasonOf(thrown)}`, placeOfFile(stateFolder(root)), { fix })];
  }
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
}

/**
 * Carries out a plan, unless it has refusals. All new content is first written beside its place, so that a full disk or a
 * read-only folder stops the run before any output has changed.
 */
export function commit({ root, outDir, steps, refusals, records, forgotten, copies }: Plan): WriteResult {
  if (refusals.length > 0) return { done: [], diagnostics: refusals };
  const temporaries = new Map<Step, string>();
  const done: Step[] = [];
  const diagnostics: Diagnostic[] = [];
  let current: Step | undefined;
  const folders =
    steps.length === 0 ? [] : [stateFolder(root), copiesFolder(root), ...steps.map(({ file }) => path.dirname(file))];
  new Set(folders).forEach(removeLeftovers);
  try {
    for (current of steps) {
      if (current.content) temporaries.set(current, writeTemporary(current.file, current.content, current.mode));
    }
    for (current of steps) {
      if (isAsPlanned(current)) continue;
      return {
        done,
        diagnostics: [error(`${showPath(current.file)} changed while litmap was at work`, current.place)],
      };
    }
    // The state now knows both the old content and the new, so a run that is killed leaves nothing unknown.
    diagnostics.push(...storeState(root, () => records.store()));
    for (current of steps) {
      const temporary = temporaries.get(current);
      if (temporary === undefined) remove(current.file, outDir);
      else fs.renameSync(temporary, current.file);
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
    if (copies.size > 0) updateCopies(root, records, copies);
  };
  return { done, diagnostics: diagnostics.length > 0 ? diagnostics : storeState(root, finish) };
}
