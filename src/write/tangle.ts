import { type Diagnostic, error, isError } from "../../tangle/diagnostic.js";
import { showPath } from "../platform/paths.js";
import type { Project, Selection } from "../project/project.js";
import type { Projects } from "../workspace/projects.js";
import { commit, type WriteResult } from "./commit.js";
import { planTangle, type WriteOptions } from "./outputs.js";
import type { Step } from "./plan.js";

function staleError({ file, content, before, place }: Step): Diagnostic {
  const state =
    content === undefined ? "is left over from an earlier tangle" : before ? "is out of date" : "is missing";
  return error(`${showPath(file)} ${state}`, place, { fix: "run litmap tangle" });
}

/** Other runs may write at the same time, and documents may be saved meanwhile. */
const MAX_ATTEMPTS = 4;

/**
 * Writes a project's outputs, or nothing if anything has errors. With `check`, it only reports what is stale.
 * The diagnostics do not include the documents' own.
 */
export function tangleProject(
  projects: Projects,
  selection: Selection,
  options: WriteOptions = {},
  check = false,
): WriteResult & { project: Project } {
  for (let attempt = 1; ; attempt++) {
    const project = projects.open(selection);
    if (project.program.diagnostics.some(isError) || project.listing.diagnostics.some(isError))
      return { project, done: [], diagnostics: [] };
    const plan = planTangle(project, options);
    if (check && plan.refusals.length === 0)
      return { project, done: [], diagnostics: plan.steps.filter((step) => !step.isCosmetic).map(staleError) };
    const result = commit(plan);
    projects.ownWrites.note(result.done);
    // A refusal may be for the work of a run that stored its records after this one had read them.
    const isOutdated = result.isOutdated || (plan.refusals.length > 0 && plan.records.reload());
    if (!isOutdated || attempt === MAX_ATTEMPTS) return { project, ...result };
    projects.invalidate();
  }
}
