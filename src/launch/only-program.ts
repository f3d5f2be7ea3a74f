import { isError } from "../../tangle/diagnostic.js";
import { isScript, isTestFile } from "../../tangle/script/kind.js";
import { DiagnosticError, UsageError, unlessDiagnostics } from "../platform/errors.js";
import { importsIn } from "../platform/imports.js";
import { showPath } from "../platform/paths.js";
import { select } from "../project/project.js";
import { entryIn } from "../workspace/entry.js";
import { modulesOf, type VirtualModule } from "../workspace/modules.js";
import { resolveImport } from "../workspace/resolve.js";
import { Workspace } from "../workspace/workspace.js";

/** The files that the outputs import, apart from tests. */
function importedFiles(workspace: Workspace): Set<string | undefined> {
  const importers = [...modulesOf(workspace.project).values()].filter(
    ({ kind, file, errors }) => kind === "output" && isScript(file) && !isTestFile(file) && errors.length === 0,
  );
  const targetsOf = ({ file, expansion }: VirtualModule): (string | undefined)[] =>
    importsIn(file, expansion.text)
      .map(
        ({ specifier }) => resolveImport(workspace, { specifier, importer: file, conditions: ["node", "import"] }).file,
      )
      .filter((target) => target !== file);
  return new Set(importers.flatMap((module) => unlessDiagnostics(() => targetsOf(module), [])));
}

/** What to run when nothing is named: the one document whose main file no other output imports. */
export function onlyProgram(stage: string | undefined): string {
  const workspace = new Workspace({ ...select([]), stage });
  const { project } = workspace;
  const entries = new Map<string, string>();
  for (const { document } of project.program.readings) {
    const file = unlessDiagnostics(() => entryIn(project, document.path).file, undefined);
    // One that several documents write must be read with all of them.
    if (file) entries.set(file, entries.has(file) ? file : document.path);
  }
  const imported = entries.size > 1 ? importedFiles(workspace) : new Set();
  const programs = [...entries].filter(([file]) => !imported.has(file));
  const choices = (programs.length > 0 ? programs : [...entries]).map(([, target]) => target);
  if (choices.length === 1) return choices[0] as string;
  if (choices.length > 1)
    throw new UsageError(
      `the project has several programs; specify which one to run: ${choices.map(showPath).join(", ")}`,
    );
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  throw new UsageError("found no program to run; specify a document or a file, as in litmap run app.md");
}
