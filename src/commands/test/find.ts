import path from "node:path";
import { type Diagnostic, sortDiagnostics } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile, showPath, statOf } from "../../platform/paths.js";
import { findRoot } from "../../project/config.js";
import { filesUnder, sorted } from "../../project/discover.js";
import { isChosen, type Project, type Selection, select } from "../../project/project.js";
import { blocksOf, documentsWithExamples, exampleWarnings } from "../../workspace/examples/blocks.js";
import { isListedTest, modulesOf, testOutputsOf } from "../../workspace/modules.js";
import { examplesFile, suiteFile, suitesOf } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";

export interface TestFile {
  /** What to import. It need not be on disk. */
  readonly module: string;
  /** What people know it as: the document, for test chunks and for a test file that is an output. */
  readonly file: string;
  /** Its first test, which is blamed for an error that has no place of its own. */
  readonly start?: Place | undefined;
}

/** What `litmap test` was asked for. */
export interface Request {
  readonly selection: Selection;
  /** Test files that were named, on disk or not. */
  readonly scripts: readonly string[];
}

export function requestOf(names: readonly string[]): Request {
  const isTest = (name: string): boolean => isScript(name) && !statOf(name)?.isDirectory();
  const scripts = names.filter(isTest).map(canonicalPath);
  const selection = select(names.filter((name) => !isTest(name)));
  const [first] = scripts;
  if (first === undefined || selection.named.length > 0) return { selection, scripts };
  return { selection: { root: findRoot(path.dirname(first)) ?? selection.root, named: [] }, scripts };
}

/** The test files of a request, sorted, so that shards are the same on every machine. */
export function findTests(project: Project, scripts: readonly string[]): TestFile[] {
  const { root, named } = project;
  const outputs = modulesOf(project);
  const missing = scripts.find((script) => !outputs.has(script) && !isFile(script));
  if (missing !== undefined) throw new UsageError(`${showPath(missing)}: no such file, and no document generates it`);

  const found = new Map<string, string>();
  const addScript = (module: string): void =>
    void found.set(module, outputs.get(module)?.chunk.header.document.path ?? module);
  scripts.forEach(addScript);
  if (named.length > 0 || scripts.length === 0) {
    for (const suite of suitesOf(project))
      if (suite.chunks.some((chunk) => isChosen(project, chunk)))
        found.set(suiteFile(suite, "node"), suite.document.path);
    for (const document of documentsWithExamples(project))
      if (blocksOf(document).examples.some(({ chunk }) => isChosen(project, chunk)))
        found.set(examplesFile(document, "node"), document.path);
    const isTest = (file: string): boolean => isListedTest(project, file);
    for (const { file, chunk } of testOutputsOf(project)) if (isChosen(project, chunk) && isTest(file)) addScript(file);
    const folders = named.length === 0 ? [root] : named.filter((name) => !isDocument(name));
    for (const folder of folders) filesUnder(folder, root, isScript).filter(isTest).forEach(addScript);
  }
  return sorted(found.keys()).map((module) => ({
    module,
    file: found.get(module) as string,
    start: outputs.get(module)?.roots[0]?.header,
  }));
}

/** Those of the documents, and a warning for each module that tests may load in place of a file on disk. */
export function diagnosticsOf(workspace: Workspace): Diagnostic[] {
  const { project } = workspace;
  const files = [project, workspace.projectAt(project.root)].flatMap((one) => [...modulesOf(one).keys()]);
  const loadable = [...new Set(files)].filter((file) => isScript(file) || file.endsWith(".json"));
  return sortDiagnostics([
    ...project.diagnostics,
    ...exampleWarnings(project),
    ...hiddenFileWarnings(loadable.flatMap((file) => workspace.moduleAt(file) ?? [])),
  ]);
}
