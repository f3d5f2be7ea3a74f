import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { formatOf } from "../../tangle/document.js";
import { isScript } from "../../tangle/script/kind.js";
import { DiagnosticError, UsageError } from "../platform/errors.js";
import { canonicalPath, isFile, statOf } from "../platform/paths.js";
import { openProject, rootOf, type Selection, select } from "../project/project.js";
import { entryOf, modulesOf } from "../workspace/entry.js";

/** A program that is ready to start. */
export interface Launch {
  /** The module to run. It need not be on disk. */
  readonly file: string;
  readonly selection: Selection;
  readonly warnings: readonly Diagnostic[];
}

function prepareDocument(target: string): Launch {
  const selection = select([target]);
  const project = openProject(selection);
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  return { file: entryOf(project, selection.named[0] as string).file, selection, warnings: project.diagnostics };
}

function prepareOutput(target: string): Launch {
  if (!isScript(target)) throw new UsageError(`${target} is neither a document nor JavaScript or TypeScript`);
  const file = canonicalPath(target);
  const selection = { root: rootOf(file), named: [] };
  const project = openProject(selection);
  const served = modulesOf(project).find((module) => module.file === file);
  const errors = served ? project.errorsOf(served.chunk) : project.diagnostics.filter(isError);
  if (errors.length > 0 && (served || !isFile(file))) throw new DiagnosticError(errors);
  if (!served && !isFile(file)) throw new UsageError(`${target}: no such file, and no document has it as an output`);
  return { file, selection, warnings: [] };
}

/** Finds what to run for a document, an output or a plain script, and makes sure that it tangles. */
export function prepare(target: string): Launch {
  if (statOf(target)?.isDirectory()) throw new UsageError(`${target} is a folder; name a document or an output`);
  return formatOf(target) ? prepareDocument(target) : prepareOutput(target);
}
