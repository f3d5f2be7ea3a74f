// Which files Vitest runs.

import path from "node:path";
import { isDocument } from "../../../tangle/syntaxes.js";
import { canonicalPath, isFile, isInside, showPath, withForwardSlashes } from "../../platform/paths.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import type { Project } from "../../project/project.js";
import { modulesChangedBy, modulesFedBy } from "../../workspace/changes.js";
import { documentsWithExamples } from "../../workspace/examples/blocks.js";
import { modulesOf, testOutputsOf, type VirtualModule } from "../../workspace/modules.js";
import { suitesOf } from "../../workspace/suites.js";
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

/**
 * Makes each test output a test file of its own. A document that `include` or a filter names stands for its test
 * outputs, and is itself a test file only for its test chunks, or for a single test output in memory.
 */
export function findTestFiles(session: Session, tests: TestProject, hasOwnInclude: boolean): void {
  const alone = new Set<string>();
  session.runsAlone = (file) => alone.has(file);
  wrapMethod(tests, "globTestFiles", (glob) => async (filters = []) => {
    const { project } = session;
    const dir = path.resolve(tests.config.dir || tests.config.root);
    const suites = new Set(suiteDocuments(project));
    const outputs = testOutputsOf(project);
    const found = new Set((await glob([])).testFiles.map((file) => path.resolve(file)));
    // `--dir` comes too late for the patterns that the plugin adds.
    if (!hasOwnInclude) for (const file of suites) if (isInside(dir, file)) found.add(file);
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
    const homes = new Set(outputs.map(homeOf));
    const files = [...found].filter((file) => !isDocument(file) || carriers.has(file) || !homes.has(file));
    const passes = (file: string, by: string[]): boolean =>
      tests.filterFiles([withForwardSlashes(file)], by, dir).length > 0;
    const named = filters.filter(isDocument);
    const isWanted = (file: string): boolean => {
      const module = named.length > 0 ? modulesOf(project).get(file) : undefined;
      return passes(file, filters) || (module !== undefined && passes(homeOf(module), named));
    };
    return { ...(await glob(filters)), testFiles: files.filter(isWanted).map(withForwardSlashes) };
  });
}
