import path from "node:path";
import { type Diagnostic, firstOfEach, sortDiagnostics } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { isScript, isTestFile } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { reachedFrom } from "../../compile/import-graph.js";
import { syntaxAt } from "../../compile/script.js";
import { readText } from "../../platform/decode.js";
import { UsageError } from "../../platform/errors.js";
import { importsIn } from "../../platform/imports.js";
import { isForeign } from "../../platform/installation.js";
import { memoized } from "../../platform/lists.js";
import { canonicalPath, currentFolder, isFile, relativePath, showPath } from "../../platform/paths.js";
import { findRoot, readConfig } from "../../project/config.js";
import { filesUnder, sorted } from "../../project/discover.js";
import { isChosen, isScriptFile, type Selection, select } from "../../project/project.js";
import { blocksOf, documentsWithExamples } from "../../workspace/examples/blocks.js";
import { documentedFiles, listedScriptTest } from "../../workspace/examples/documented.js";
import { exampleWarnings } from "../../workspace/examples/warnings.js";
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
  /** That of the stage which it runs against. */
  readonly workspace: Workspace;
}

/** What `litmap test` was asked for. */
export interface Request {
  readonly selection: Selection;
  /** Test files that were named, on disk or not. */
  readonly scripts: readonly string[];
}

/** Whether a source file is named for its doc comments, and not to be run as a test file. */
function isDocumented(file: string, hasExamples: boolean): boolean {
  const root = findRoot(path.dirname(file)) ?? currentFolder();
  const { settings } = readConfig(root);
  if (!hasExamples && !listedScriptTest(settings)(relativePath(root, file))) return false;
  const imports = importsIn(file, readText(file).document?.text ?? "");
  return (
    !isListedTest({ root, settings }, file) &&
    !isTestFile(file) &&
    !imports.some(({ specifier }) => specifier === "node:test")
  );
}

export function requestOf(names: readonly string[], hasExamples = false): Request {
  const isTest = memoized((name: string) => isScriptFile(name) && !isDocumented(canonicalPath(name), hasExamples));
  const scripts = names.filter(isTest).map(canonicalPath);
  const selection = select(
    names.filter((name) => !isTest(name)),
    true,
  );
  const [first] = scripts;
  if (first === undefined || selection.named.length > 0) return { selection, scripts };
  return { selection: { root: findRoot(path.dirname(first)) ?? selection.root, named: [] }, scripts };
}

/** Whether a file is at a stage. A plain test file is there once the stage has all the outputs that it imports. */
function isAtStage(workspace: Workspace, file: string): boolean {
  if (modulesOf(workspace.project).has(file)) return true;
  if (workspace.selection.stage === undefined || !isFile(file)) return isFile(file);
  const last = workspace.at(undefined);
  const isPlain = (one: string): boolean => last.moduleAt(one) === undefined;
  const imported = reachedFrom(last, file, (one) =>
    isPlain(one) && !isForeign(one) ? syntaxAt(last, one)?.imports : [],
  );
  return ![...imported].some((one) => workspace.laterModuleAt(one));
}

/** `isEverywhere` runs test files at every stage, and not only at the last. */
export function findTests(workspace: Workspace, scripts: readonly string[], isEverywhere: boolean): TestFile[] {
  const { stages } = workspace;
  const missing = scripts.find((script) => !stages.some((stage) => isAtStage(stage, script)));
  if (missing !== undefined) {
    const reason = isFile(missing) ? "it needs a later stage" : "no such file, and no document generates it";
    throw new UsageError(`${showPath(missing)}: ${reason}`);
  }
  return stages.flatMap((stage) => testsAt(stage, scripts, isEverywhere || stage === workspace));
}

/** Sorted, so that shards are the same on every machine. */
function testsAt(workspace: Workspace, scripts: readonly string[], hasTestFiles: boolean): TestFile[] {
  const { project } = workspace;
  const { root, named } = project;
  const outputs = modulesOf(project);
  const found = new Map<string, string>();
  const addScript = (module: string): void => {
    if (hasTestFiles && isAtStage(workspace, module))
      found.set(module, outputs.get(module)?.chunk.header.document.path ?? module);
  };
  scripts.forEach(addScript);
  if (named.length > 0 || scripts.length === 0) {
    for (const suite of suitesOf(project))
      if (suite.chunks.some((chunk) => isChosen(project, chunk)))
        found.set(suiteFile(suite, "node"), suite.document.path);
    for (const document of documentsWithExamples(project))
      if (blocksOf(document).examples.some(({ chunk }) => isChosen(project, chunk)))
        found.set(examplesFile(document, "node"), document.path);
    for (const { script, examples } of documentedFiles(workspace))
      if (examples[0]) found.set(examplesFile(script, "node"), examples[0].chunk.header.document.path);
    const isTest = (file: string): boolean => isListedTest(project, file);
    for (const { file, chunk } of testOutputsOf(project)) if (isChosen(project, chunk) && isTest(file)) addScript(file);
    const folders = named.length === 0 ? [root] : named.filter((name) => !isDocument(name) && !isScriptFile(name));
    for (const folder of hasTestFiles ? folders : [])
      filesUnder(folder, root, isScript).filter(isTest).forEach(addScript);
  }
  return sorted(found.keys()).map((module) => ({
    module,
    file: found.get(module) as string,
    start: workspace.moduleAt(module)?.roots[0]?.header,
    workspace,
  }));
}

/** Those of the documents, and a warning for each module that tests may load in place of a file on disk. */
export function diagnosticsOf(workspace: Workspace): Diagnostic[] {
  const { project } = workspace;
  const files = [project, workspace.projectAt(project.root)].flatMap((one) => [...modulesOf(one).keys()]);
  const loadable = [...new Set(files)].filter((file) => isScript(file) || file.endsWith(".json"));
  return sortDiagnostics([
    ...project.diagnostics,
    ...firstOfEach(workspace.stages.map(exampleWarnings)),
    ...hiddenFileWarnings(loadable.flatMap((file) => workspace.moduleAt(file) ?? [])),
  ]);
}
