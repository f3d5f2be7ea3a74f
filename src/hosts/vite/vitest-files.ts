// Which files Vitest runs.

import path from "node:path";
import { reachedFrom } from "../../../tangle/chunk.js";
import { error } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import { partAt } from "../../../tangle/program.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { withReport } from "../../platform/load-errors.js";
import { canonicalPath, isFile, isInside, relativePath, showPath, withForwardSlashes } from "../../platform/paths.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { documentIn, type Project } from "../../project/project.js";
import { modulesChangedBy, modulesFedBy } from "../../workspace/changes.js";
import { documentsWithExamples } from "../../workspace/examples/blocks.js";
import { documentedFiles } from "../../workspace/examples/documented.js";
import { modulesOf, testOutputsOf, type VirtualModule } from "../../workspace/modules.js";
import { documentsWithEarlierTests, examplesFile, isSuiteFile, suitesOf } from "../../workspace/suites.js";
import type { Session } from "./session.js";
import type { TestProject } from "./vite-api.js";

function homeOf({ chunk }: VirtualModule): string {
  return chunk.header.document.path;
}

function suiteDocuments(project: Project): string[] {
  const documents = [...suitesOf(project).map(({ document }) => document), ...documentsWithExamples(project)];
  return [...new Set(documents.map((document) => document.path))];
}

/** The documents that have test chunks or examples, or test files that are not on disk. */
export function testDocuments(project: Project): string[] {
  const unseen = testOutputsOf(project).filter(({ file }) => !isFile(file));
  return [...new Set([...suiteDocuments(project), ...unseen.map(homeOf)])];
}

/** A warning if `include` leaves out documents with test chunks. */
export function documentsLeftOut({ project }: Session, tests: TestProject): string | undefined {
  const names = suiteDocuments(project).filter((file) => !tests.matchesTestGlob(withForwardSlashes(file), () => ""));
  if (names.length === 0) return undefined;
  return `litmap: the tests in ${names.map(showPath).join(", ")} are not run, because test.include does not match them.`;
}

/** Changed files, with the modules that the documents among them bear on. `since` is the value of `--changed`. */
export function withTheirModules(
  { workspace, project }: Session,
  names: string[],
  since: boolean | string | undefined,
): string[] {
  const files = names.map((name) => canonicalPath(name));
  const modules = since
    ? modulesChangedBy(workspace, project, files, since === true ? "HEAD" : since)
    : modulesFedBy(workspace, files);
  const theirs = modules.map((module) => withForwardSlashes(module.kind === "suite" ? homeOf(module) : module.file));
  return [...new Set([...names, ...theirs])];
}

/** As in Vitest, a filter is the start of an absolute path, or any part of a relative one in any case. */
function isNamedBy(filter: string, file: string, dir: string): boolean {
  const relative = relativePath(dir, path.resolve(filter)) + (/[\\/]$/.test(filter) ? "/" : "");
  const name = relativePath(dir, file).toLocaleLowerCase();
  return [withForwardSlashes(filter), relative].some((part) => name.includes(part.toLocaleLowerCase()));
}

/**
 * Vitest takes a test file's environment from the first comment anywhere in its text. If that comment belongs to a
 * generated file, the document's own tests run as the modules that they are made into.
 */
function inOwnEnvironment({ workspace, project }: Session, file: string): string[] {
  const document = documentIn(project, file) as Document;
  const comments = [...document.text.matchAll(/@(?:vitest|jest)-environment\s+([\w-]+)/g)];
  if (comments.length === 0) return [file];
  const modules = workspace.testsOf(file, "vitest").filter(isSuiteFile);
  const own = [...reachedFrom(modules.flatMap((one) => workspace.moduleAt(one)?.roots ?? []))];
  const ownComment = comments.find(({ index }) => {
    const part = partAt(project.program, document, index);
    return (
      part === undefined ||
      own.some(({ parts }) => parts.some((one) => one.document === document && one.start === part.start))
    );
  });
  if (ownComment === undefined) return modules;
  if (ownComment[1] === comments[0]?.[1]) return [file];
  const place = { document, start: ownComment.index, end: ownComment.index + ownComment[0].length };
  const fix = "move it above the other one, for example into an HTML comment at the top of the document";
  throw withReport(new Error(), [
    error("Vitest would use an earlier environment comment for these tests", place, { fix }),
  ]);
}

/**
 * Makes each test output a test file of its own. A document that `include` or a filter names stands for its test
 * outputs, and is itself a test file only for its test chunks, or for a single test output in memory.
 */
export function findTestFiles(tool: string, session: Session, tests: TestProject, hasOwnInclude: boolean): void {
  const alone = new Set<string>();
  session.runsAlone = (file) => alone.has(file);
  wrapMethod(tool, tests, "globTestFiles", (glob) => async (filters = []) => {
    const { project } = session;
    const dir = path.resolve(tests.config.dir || tests.config.root);
    const suites = new Set(suiteDocuments(project));
    const outputs = testOutputsOf(project);
    const found = new Set((await glob([])).testFiles.map((file) => path.resolve(file)));
    // `--dir` comes too late for the patterns that the plugin adds.
    if (!hasOwnInclude) for (const file of suites) if (isInside(dir, file)) found.add(file);
    for (const { script, examples } of documentedFiles(session.workspace))
      if (examples.length > 0 && isInside(dir, script.path)) found.add(examplesFile(script, "vitest"));
    const isIncluded = ({ file, expansion }: VirtualModule): boolean =>
      tests.matchesTestGlob(withForwardSlashes(file), () => expansion.text);
    const carriers = new Set(suites);
    alone.clear();
    for (const module of outputs) {
      const [{ file }, home] = [module, homeOf(module)];
      const isOnly = !suites.has(home) && outputs.filter((other) => homeOf(other) === home).length === 1;
      const isListed = found.has(home) && (hasOwnInclude || isIncluded(module));
      if (isListed && isOnly && !isFile(file)) carriers.add(home);
      else alone.add(file);
      if (isListed && alone.has(file)) found.add(file);
    }
    for (const module of modulesOf(project).values()) {
      const isUnseen = module.kind === "output" && !isFile(module.file) && isInside(dir, module.file);
      const isCarried = outputs.includes(module) && !alone.has(module.file);
      if (isUnseen && !isCarried && module.errors.length === 0 && isIncluded(module)) found.add(module.file);
    }
    const homes = new Set([...outputs.map(homeOf), ...documentsWithEarlierTests(project).map((one) => one.path)]);
    const files = [...found].filter((file) => !isDocument(file) || carriers.has(file) || !homes.has(file));
    const passes = (file: string, by: string[]): boolean =>
      by.length === 0 || by.some((one) => isNamedBy(one, file, dir));
    const named = filters.filter(isDocument);
    const isWanted = (file: string): boolean => {
      const module = named.length > 0 ? modulesOf(project).get(file) : undefined;
      return passes(file, filters) || (module !== undefined && passes(homeOf(module), named));
    };
    const testFiles = files
      .filter(isWanted)
      .flatMap((file) => (suites.has(file) ? inOwnEnvironment(session, file) : file));
    return { ...(await glob(filters)), testFiles: testFiles.map(withForwardSlashes) };
  });
}
