import path from "node:path";
import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { isScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { DiagnosticError, UsageError } from "../platform/errors.js";
import { canonicalPath, isFile, statOf } from "../platform/paths.js";
import { select, selectAround } from "../project/project.js";
import { modulesOf } from "../workspace/modules.js";
import { Workspace } from "../workspace/workspace.js";

/** A program that is ready to start. */
export interface Launch {
  /** The module to run. It need not be on disk. */
  readonly file: string;
  readonly workspace: Workspace;
  readonly warnings: readonly Diagnostic[];
}

function prepareDocument(target: string): Launch {
  const workspace = new Workspace(select([target]));
  const { project } = workspace;
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  return { file: workspace.entryOf(target), workspace, warnings: project.diagnostics };
}

function prepareOutput(target: string): Launch {
  if (!isScript(target)) throw new UsageError(`${target} is neither a document nor JavaScript or TypeScript`);
  const file = canonicalPath(target);
  const workspace = new Workspace(selectAround(path.dirname(file)));
  const module = modulesOf(workspace.project).get(file);
  const errors = module?.errors ?? workspace.project.diagnostics.filter(isError);
  if (errors.length > 0 && (module || !isFile(file))) throw new DiagnosticError(errors);
  if (!module && !isFile(file)) throw new UsageError(`${target}: no such file, and no document has it as an output`);
  return { file, workspace, warnings: [] };
}

/** Finds what to run for a document, an output or a plain script, and makes sure that it tangles. */
export function prepare(target: string): Launch {
  if (statOf(target)?.isDirectory()) throw new UsageError(`${target} is a folder; name a document or an output`);
  return isDocument(target) ? prepareDocument(target) : prepareOutput(target);
}
