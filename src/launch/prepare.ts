import path from "node:path";
import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { isScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { DiagnosticError, UsageError } from "../platform/errors.js";
import { canonicalPath, isFile, statOf } from "../platform/paths.js";
import { type Selection, select, selectAround } from "../project/project.js";
import { modulesOf } from "../workspace/modules.js";
import { Workspace } from "../workspace/workspace.js";
import { onlyProgram } from "./only-program.js";

/** A program that is ready to start. */
export interface Launch {
  /** The module to run. It need not be on disk. */
  readonly file: string;
  readonly workspace: Workspace;
  readonly warnings: readonly Diagnostic[];
}

function selectionOf(target: string): Selection {
  if (statOf(target)?.isDirectory())
    throw new UsageError(`${target} is a folder; specify a document, or a JavaScript or TypeScript file`);
  if (isDocument(target)) return select([target]);
  if (!isScript(target)) throw new UsageError(`${target} is not a document, or a JavaScript or TypeScript file`);
  return selectAround(path.dirname(canonicalPath(target)));
}

/** The documents that a target is read with. */
export function workspaceOf(target: string, stage: string | undefined): Workspace {
  return new Workspace({ ...selectionOf(target), stage });
}

function prepareDocument(target: string, workspace: Workspace): Launch {
  const { project } = workspace;
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  return { file: workspace.entryOf(target), workspace, warnings: project.diagnostics };
}

function prepareOutput(target: string, workspace: Workspace): Launch {
  const file = canonicalPath(target);
  const module = modulesOf(workspace.project).get(file);
  const errors = module?.errors ?? workspace.project.diagnostics.filter(isError);
  if (errors.length > 0 && (module || !isFile(file))) throw new DiagnosticError(errors);
  if (workspace.laterModuleAt(file))
    throw new UsageError(`${target} does not exist at stage ${workspace.selection.stage}`);
  if (!module && !isFile(file)) throw new UsageError(`${target}: no such file, and no document generates it`);
  return { file, workspace, warnings: [] };
}

/** Tells the target from the program's arguments. After `--`, the first is the target only if it looks like one. */
export function splitTarget(
  args: readonly string[],
  positionals: readonly string[],
  stage: string | undefined,
): { target: string; rest: string[] } {
  const [first, ...rest] = positionals;
  const isAfterDashes = args.includes("--") && args.length - args.indexOf("--") - 1 === positionals.length;
  const isTarget = first !== undefined && (!isAfterDashes || isDocument(first) || isScript(first));
  return isTarget ? { target: first, rest } : { target: onlyProgram(stage), rest: [...positionals] };
}

/** Finds what to run for a document, an output or a plain script, and makes sure that it tangles. */
export function prepare(target: string, workspace: Workspace): Launch {
  return isDocument(target) ? prepareDocument(target, workspace) : prepareOutput(target, workspace);
}
