import { type Diagnostic, error, isError } from "../../tangle/diagnostic.js";
import { showPath } from "../platform/paths.js";
import { stampOf } from "../platform/stamps.js";
import { isReadAlone, type Listing, type Project, type Selection } from "../project/project.js";
import { stampWhenRead } from "../project/readings.js";
import type { Projects } from "../workspace/projects.js";
import { commit, type WriteResult } from "./commit.js";
import { planTangle, type WriteOptions } from "./outputs.js";
import type { Step } from "./plan.js";
import { Receipt } from "./receipt.js";

function staleError({ file, content, before, place }: Step): Diagnostic {
  const state =
    content === undefined ? "is left over from an earlier tangle" : before ? "is out of date" : "is missing";
  return error(`${showPath(file)} ${state}`, place, { fix: "run litmap tangle" });
}

function receiptFor(
  selection: Selection,
  listing: Listing,
  { outDir, markers, map, deleted = [] }: WriteOptions,
): Receipt {
  return new Receipt(selection, listing, [outDir, markers, map, deleted]);
}

/** Whether a tangle would neither write nor report anything. This reads no document, and may say no when it is unsure. */
export function isUpToDate(projects: Projects, selection: Selection, options: WriteOptions): boolean {
  const listing = projects.list(selection);
  const mayWarn = listing.diagnostics.length > 0 || isReadAlone(selection, listing.settings);
  return !mayWarn && receiptFor(selection, listing, options).isCurrent();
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
    const receipt = receiptFor(project, project.listing, options);
    const documents = project.program.readings.map(({ document }) => document);
    if (documents.every((document) => stampWhenRead(document) === stampOf(document.path)) && receipt.isCurrent())
      return { project, done: [], diagnostics: [] };
    for (const document of documents) receipt.dependOnRead(document.path, stampWhenRead(document));
    const plan = planTangle(project, options, receipt);
    const isRefused = plan.refusals.length > 0;
    const stale = (): Diagnostic[] => plan.steps.filter((step) => !step.isCosmetic).map(staleError);
    const result: WriteResult =
      check && !isRefused ? { done: [], diagnostics: [...plan.warnings, ...stale()] } : commit(plan);
    if (!isRefused)
      receipt.store(
        plan.steps.length + plan.forgotten.length + plan.warnings.length + project.diagnostics.length === 0,
      );
    projects.ownWrites.note(result.done);
    // A refusal may be for the work of a run that stored its records after this one had read them.
    const isOutdated = result.isOutdated || (isRefused && plan.records.reload());
    if (!isOutdated || attempt === MAX_ATTEMPTS) return { project, ...result };
    projects.invalidate();
  }
}
