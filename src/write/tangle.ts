import { type Diagnostic, error, isError, sortDiagnostics } from "../../tangle/diagnostic.js";
import { showPath } from "../platform/paths.js";
import type { Project } from "../project/project.js";
import { commit } from "./commit.js";
import { planTangle, type WriteOptions } from "./outputs.js";
import type { Step } from "./plan.js";

export interface TangleResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly changes: readonly { readonly file: string; readonly isRemoval: boolean }[];
}

function staleError({ file, content, before, place }: Step): Diagnostic {
  const state =
    content === undefined ? "is left over from an earlier tangle" : before ? "is out of date" : "is missing";
  return error(`${showPath(file)} ${state}`, place, { fix: "run litmap tangle" });
}

/** Writes a project's outputs, or nothing if anything is at fault. With `check`, it only reports what is stale. */
export function tangleProject(project: Project, options: WriteOptions, check: boolean): TangleResult {
  const result = (found: readonly Diagnostic[], done: readonly Step[] = []): TangleResult => ({
    diagnostics: sortDiagnostics([...project.diagnostics, ...found]),
    changes: done.map(({ file, content }) => ({ file, isRemoval: content === undefined })),
  });
  if (project.diagnostics.some(isError)) return result([]);
  const plan = planTangle(project, options);
  if (check && plan.refusals.length === 0) return result(plan.steps.filter((step) => !step.isCosmetic).map(staleError));
  const { done, diagnostics } = commit(plan);
  return result([...(plan.refusals.length > 0 ? [] : plan.warnings), ...diagnostics], done);
}
