import fs from "node:fs";
import { error } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { DiagnosticError } from "../../platform/errors.js";
import { isFile, isInPackage } from "../../platform/paths.js";
import { isTestChild } from "../../platform/private-apis/node-test.js";
import { documentsWithEarlierTests, earlierTestsNotice, type Framework } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";

/** The modules to load for a document that is a test file. Throws if there are none, since the framework would report a pass. */
export function testsToLoad(workspace: Workspace, document: string, framework: Framework): string[] {
  const project = workspace.projectOf(document);
  const earlier = project ? documentsWithEarlierTests(project).filter(({ path }) => path === document) : [];
  // The thread of Node's module hooks may not pass on `process.stderr` before the program ends.
  if (earlier.length > 0) fs.writeSync(2, `${earlierTestsNotice(earlier)}\n`);
  const inMemory = workspace.testsOf(document, framework);
  const tests = inMemory.length > 0 ? inMemory : workspace.testsOf(document, framework, true);
  if (tests.length > 0) return tests;
  const fix =
    'add test="…" to a code block, give a generated file a name like *.test.ts, or list the test files under "tests" in litmap.json';
  throw new DiagnosticError([error("this document has no tests", placeOfFile(document), { fix })]);
}

/**
 * The framework that is loading a document as a test file, if one is. node:test makes it the main module of a child,
 * or with `--test-isolation=none` of its own process.
 */
export function frameworkLoading(file: string, importer: string | undefined): Framework | undefined {
  if (!isDocument(file) || !isFile(file)) return undefined;
  if (importer === undefined) return process.execArgv.includes("--test") || isTestChild() ? "node" : undefined;
  return isInPackage(importer, "mocha") ? "globals" : undefined;
}
