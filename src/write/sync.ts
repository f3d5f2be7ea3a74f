import fs from "node:fs";
import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { DiagnosticError } from "../platform/errors.js";
import { formatDiagnostics } from "../platform/terminal.js";
import { documentIn, type Project, type Selection } from "../project/project.js";
import { selectionKey } from "../workspace/projects.js";
import type { LoadListener, Workspace } from "../workspace/workspace.js";
import { hiddenFileWarnings } from "./hidden-files.js";
import { tangleProject } from "./tangle.js";

/** A program may read any output of its project. So all are written, unless the named documents mean something else alone. */
function selectionToSync({ projects }: Workspace, project: Project): Selection {
  const all = { root: project.root, named: [] };
  if (project.named.length === 0 || project.settings.documents) return all;
  const whole = projects.open(all);
  const isPartOfWhole =
    project.listing.files.every((file) => documentIn(whole, file)) && project.leftOut().length === 0;
  return isPartOfWhole && !whole.diagnostics.some(isError) ? all : project;
}

/** With `"sync": true`, writes the outputs as `tangle` would. Gives what stood in the way, apart from errors in the documents. */
export function sync(workspace: Workspace, project = workspace.project): readonly Diagnostic[] {
  return project.settings.sync
    ? tangleProject(workspace.projects, selectionToSync(workspace, project)).diagnostics
    : [];
}

/** The same, for a job that cannot go on with files that are out of date. */
export function syncOrThrow(workspace: Workspace, project = workspace.project): void {
  if (!project.settings.sync) return;
  const errors = [...project.diagnostics, ...sync(workspace, project)].filter(isError);
  if (errors.length > 0) throw new DiagnosticError(errors);
}

/**
 * For a loader or a plugin: does for each module what a command does before it starts. It syncs the module's project,
 * unless that is the one at `syncedRoot`, and prints each warning once.
 */
export function prepareOnLoad(syncedRoot?: string, warns = true): LoadListener {
  const synced = new WeakSet<Project>();
  const said = new Set<string>();
  return (workspace, module) => {
    const { project } = module;
    if (project.root !== syncedRoot && !synced.has(project)) syncOrThrow(workspace, project);
    synced.add(project);
    const isImported = selectionKey(project) !== selectionKey(workspace.selection);
    for (const found of warns ? [...(isImported ? project.leftOut() : []), ...hiddenFileWarnings([module])] : []) {
      const text = formatDiagnostics([found]);
      // The thread of Node's module hooks may not pass on `process.stderr` before the program ends.
      if (!said.has(text)) fs.writeSync(2, text);
      said.add(text);
    }
  };
}
