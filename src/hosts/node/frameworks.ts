import { isDocument } from "../../../tangle/syntaxes.js";
import { isFile, isInPackage } from "../../platform/paths.js";
import { TEST_CHILD_VARIABLE } from "../../platform/private-apis/node-test.js";
import type { Framework } from "../../workspace/suites.js";

/** The framework that is loading a document as a test file, if one is. node:test makes it the main module of a child. */
export function frameworkLoading(file: string, importer: string | undefined): Framework | undefined {
  if (!isDocument(file) || !isFile(file)) return undefined;
  if (importer === undefined) return process.env[TEST_CHILD_VARIABLE] ? "node" : undefined;
  return isInPackage(importer, "mocha") ? "globals" : undefined;
}
