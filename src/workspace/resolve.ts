import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { formatOf } from "../../tangle/document.js";
import { isScript, isTypeScript } from "../../tangle/script/kind.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { BUNDLES_URL, isForeign } from "../platform/installation.js";
import { isFile, isInPackage, realPath } from "../platform/paths.js";
import { targetsOf } from "./manifest.js";
import type { Framework } from "./suites.js";
import { HARNESS } from "./tests/module.js";
import { tsconfigOf } from "./tsconfig.js";
import { catalog } from "./workspace.js";

/** The sources that TypeScript lets an import of JavaScript stand for. */
const SOURCES: Record<string, readonly string[]> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
const TYPESCRIPT_FIRST = [".ts", ".tsx", ".js", ".jsx", ".json"];
const JAVASCRIPT_FIRST = [".js", ".json", ".ts", ".tsx", ".jsx"];

/** TypeScript means the source beside a built file. JavaScript means what Node would find, if that is there. */
function candidatesOf(file: string, prefersSource: boolean): string[] {
  const extension = path.extname(file);
  const sources = SOURCES[extension]?.map((source) => file.slice(0, -extension.length) + source) ?? [];
  const named = prefersSource ? [...sources, file] : [file, ...sources];
  const implied = prefersSource ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST;
  // A folder with a package.json is Node's to resolve.
  const stems = isFile(path.join(file, "package.json")) ? [file] : [file, path.join(file, "index")];
  return [...named, ...stems.flatMap((stem) => implied.map((suffix) => stem + suffix))];
}

/** A program may resolve a document only to read it. So one that is no module fails when it is loaded, not here. */
function entryOrItself(document: string): string {
  return unlessDiagnostics(() => catalog.entryOf(document), document);
}

/** The output or the file that an absolute path stands for. A document stands for its entry. */
export function findModule(file: string, importer: string | undefined): string | undefined {
  if (formatOf(file) && isFile(file)) return entryOrItself(file);
  const candidates = candidatesOf(file, importer !== undefined && isTypeScript(importer));
  const onDisk = candidates.find(isFile);
  // An output wins over any file, which may be a stale build of it.
  const output = candidates.find((candidate) => catalog.has(candidate));
  if (output !== undefined && (onDisk === undefined || isScript(output) || output === onDisk)) return output;
  if (onDisk !== undefined) return fs.realpathSync(onDisk);
  const real = realPath(file);
  return real === file ? undefined : findModule(real, importer);
}

/** Our own file for what tests import from litmap, so that they run where litmap is not installed in the project. */
export function ownModule(specifier: string, format: "module" | "commonjs"): string | undefined {
  const name = specifier === HARNESS || specifier === "litmap/testing" ? path.basename(specifier) : undefined;
  return name && fileURLToPath(new URL(`${name}.${format === "module" ? "js" : "cjs"}`, BUNDLES_URL));
}

export function isPathSpecifier(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || path.isAbsolute(specifier);
}

function firstModule(files: readonly string[], importer: string): string | undefined {
  for (const file of files) {
    const found = findModule(path.resolve(file), importer);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Where the importer's tsconfig says to look for a bare specifier. */
export function tsconfigPathsOf(specifier: string, importer: string): string[] {
  return isForeign(importer) ? [] : tsconfigOf(importer).pathsOf(specifier);
}

export function findByTsconfig(specifier: string, importer: string): string | undefined {
  return firstModule(tsconfigPathsOf(specifier, importer), importer);
}

/** Those under which `require` reads a package's `imports` and `exports`. */
export const REQUIRE_CONDITIONS: readonly string[] = ["node", "require"];

/**
 * What a `package.json` makes of a bare specifier, where the host finds nothing because the target is not on disk.
 * The host knows its own conditions best, so its answer comes first.
 */
export function findByPackage(
  specifier: string,
  importer: string | undefined,
  conditions: readonly string[],
): string | undefined {
  if (importer === undefined || isForeign(importer) || isPathSpecifier(specifier)) return undefined;
  return firstModule(targetsOf(specifier, importer, conditions), importer);
}

/** A package's JavaScript finds its own files as it always has. */
export function isLeftToNode(importer: string | undefined, specifier: string): boolean {
  if (importer === undefined || !specifier.startsWith(".")) return false;
  return isForeign(importer) && !isTypeScript(importer) && !catalog.has(importer);
}

/** The framework that is loading a document as a test file, if one is. node:test makes it the main module of a child. */
export function frameworkLoading(file: string, importer: string | undefined): Framework | undefined {
  if (!formatOf(file) || !isFile(file)) return undefined;
  if (importer === undefined) return process.env.NODE_TEST_CONTEXT ? "node" : undefined;
  return isInPackage(importer, "mocha") ? "globals" : undefined;
}
