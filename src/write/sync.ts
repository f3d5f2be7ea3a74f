import fs from "node:fs";
import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { printable } from "../../tangle/report.js";
import { DiagnosticError, unlessSystemError } from "../platform/errors.js";
import { GitError, Repository } from "../platform/git.js";
import { showPath } from "../platform/paths.js";
import { stampOf } from "../platform/stamps.js";
import { formatDiagnostics } from "../platform/terminal.js";
import { documentIn, type Project, type Selection } from "../project/project.js";
import { selectionKey } from "../workspace/projects.js";
import { type LoadListener, Workspace } from "../workspace/workspace.js";
import { hiddenFileWarnings } from "./hidden-files.js";
import type { Step } from "./plan.js";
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

/** Sync runs unasked, so it names what a person would otherwise not notice: a deletion, or a change that git will list. */
function announce(root: string, done: readonly Step[]): void {
  const repository = done.length > 0 ? Repository.around(root) : undefined;
  const isTracked = (file: string): boolean => {
    try {
      return repository?.tracks(file) === true;
    } catch (thrown) {
      if (thrown instanceof GitError) return true;
      throw thrown;
    }
  };
  const lines = done.flatMap(({ file, content }) => {
    const verb = content === undefined ? "removed" : isTracked(file) ? "updated" : undefined;
    return verb ? `litmap: ${verb} ${printable(showPath(file))}\n` : [];
  });
  // The thread of Node's module hooks may not pass on `process.stderr` before the program ends.
  if (lines.length > 0) unlessSystemError(() => fs.writeSync(2, lines.join("")));
}

/** With `"sync": true`, writes the outputs as `tangle` would. Gives what stood in the way, apart from errors in the documents. */
export function sync(workspace: Workspace, project = workspace.project): readonly Diagnostic[] {
  if (!project.settings.sync) return [];
  const { done, diagnostics } = tangleProject(workspace.projects, selectionToSync(workspace, project.at(undefined)));
  announce(project.root, done);
  return diagnostics;
}

/** The documents that a tool may write, each with its project's root and its stamp before. */
const pendingStamps = new Map<string, { root: string; stamp: string }>();

/** For a formatter or a linter, which writes the documents that it has changed without telling its plugins. */
export function syncOnExit({ root, settings }: Project, file: string): void {
  if (!settings.sync || pendingStamps.has(file)) return;
  if (pendingStamps.size === 0)
    process.once("exit", () => {
      const written = [...pendingStamps].filter(([document, { stamp }]) => stampOf(document) !== stamp);
      for (const one of new Set(written.map(([, pending]) => pending.root))) {
        const problems = sync(new Workspace({ root: one, named: [] }));
        if (problems.length > 0) fs.writeSync(2, formatDiagnostics(problems));
      }
    });
  pendingStamps.set(file, { root, stamp: stampOf(file) });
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
