import path from "node:path";
import { fileURLToPath } from "node:url";
import { isDeclaration, isScript, isTypeScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { BUNDLES_URL, isForeign } from "../platform/installation.js";
import { isFile, realPath } from "../platform/paths.js";
import { isExampleFile } from "./examples/blocks.js";
import { ownPackagePaths } from "./examples/own-package.js";
import { manifestOf, targetsOf } from "./manifest.js";
import { HARNESS } from "./tests/module.js";
import { tsconfigOf } from "./tsconfig.js";
import type { Workspace } from "./workspace.js";

/** The sources that TypeScript lets an import of JavaScript stand for. */
const SOURCES: Record<string, readonly string[]> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx", ".ts"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
const TYPESCRIPT_FIRST = [".ts", ".tsx", ".js", ".jsx", ".json"];
const JAVASCRIPT_FIRST = [".js", ".json", ".ts", ".tsx", ".jsx"];

/** TypeScript means the source beside a built file. JavaScript means what Node would find, if that is there. */
function fileCandidates(file: string, prefersSource: boolean): string[] {
  const extension = path.extname(file);
  const sources = SOURCES[extension]?.map((source) => file.slice(0, -extension.length) + source) ?? [];
  const implied = (prefersSource ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST).map((suffix) => file + suffix);
  return [...(prefersSource ? [...sources, file] : [file, ...sources]), ...(isTypeScript(file) ? [] : implied)];
}

/** A path that ends in a separator can only be a folder. */
function candidatesOf(workspace: Workspace, file: string, prefersSource: boolean): string[] {
  const manifest = path.join(file, "package.json");
  const main = isFile(manifest) ? manifestOf(workspace, manifest)?.main : undefined;
  const inFolder = [...(typeof main === "string" ? [main, `${main}/index`] : []), "index"];
  const stems = [...(file.endsWith(path.sep) ? [] : [file]), ...inFolder.map((name) => path.resolve(file, name))];
  return stems.flatMap((stem) => fileCandidates(stem, prefersSource));
}

/** The output or the file that an absolute path stands for. A document stands for its entry. */
function findModule(
  workspace: Workspace,
  file: string,
  importer: string | undefined,
  accepts: (candidate: string) => boolean = () => true,
): string | undefined {
  if (importer !== undefined && isDocument(file) && isFile(file) && !workspace.takesAsDocument(file)) return undefined;
  // A program may resolve a document only to read it. So one that is not a module fails when it is loaded, not here.
  if (isDocument(file) && isFile(file)) return unlessDiagnostics(() => workspace.entryOf(file), file);
  // A package that ships its sources beside its JavaScript means the JavaScript to run.
  const prefersSource = importer !== undefined && isTypeScript(importer) && (!isForeign(file) || isForeign(importer));
  const candidates = candidatesOf(workspace, file, prefersSource).filter(accepts);
  const onDisk = candidates.find((candidate) => isFile(candidate) && !workspace.laterModuleAt(candidate));
  const output = candidates.find((candidate) => workspace.moduleAt(candidate));
  const isFirst = (one: string, other: string): boolean => candidates.indexOf(one) <= candidates.indexOf(other);
  // JavaScript beside an output may be a stale build of it, so the output wins over that.
  if (output && (!onDisk || isFirst(output, onDisk) || isBuildOf(onDisk, output))) return output;
  if (onDisk !== undefined) return realPath(onDisk);
  const real = withEndOf(file, realPath(path.resolve(file)));
  return real === file ? undefined : findModule(workspace, real, importer, accepts);
}

function isBuildOf(file: string, output: string): boolean {
  const stemOf = (one: string): string => one.slice(0, -path.extname(one).length);
  return isScript(output) && !isTypeScript(file) && stemOf(file) === stemOf(output);
}

/** Gives `file` a separator at its end if `specifier` can only name a folder. */
function withEndOf(specifier: string, file: string): string {
  return /(?:^|[\\/])\.{0,2}$/.test(specifier) ? path.join(file, path.sep) : file;
}

/** The file that an example means by its own package's name. Undefined for any other specifier. */
export function ownSourceOf(
  workspace: Workspace,
  specifier: string,
  example: string,
  conditions: readonly string[],
): string | undefined {
  for (const file of ownPackagePaths(workspace, specifier, example, conditions)) {
    const found = findModule(workspace, file, example);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function isPathSpecifier(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || path.isAbsolute(specifier);
}

export interface ImportRequest {
  readonly specifier: string;
  /** Undefined for an entry point. */
  readonly importer: string | undefined;
  /** For a package's `imports` and `exports`. */
  readonly conditions: readonly string[];
  /** The paths that the specifier names, where the host has rules of its own for that. */
  readonly paths?: readonly string[] | undefined;
}

/** Where an import leads. */
export interface Resolution {
  /** An output, a plain file, a document that is not a module, or a file of litmap's. Undefined leaves it to the host. */
  readonly file: string | undefined;
  /** The host would not find this file itself. */
  readonly isOwn?: boolean;
  /** It names a path, so an edit to a document may change the answer. */
  readonly hasPaths?: boolean;
  /** What a `package.json` leads to. The host knows its own conditions best, so ask this only if it finds nothing. */
  byPackage?(): string | undefined;
}

/** Those under which `require` reads a package's `imports` and `exports`. */
export const REQUIRE_CONDITIONS: readonly string[] = ["node", "require"];

export function resolveImport(workspace: Workspace, request: ImportRequest): Resolution {
  const { specifier, importer, conditions } = request;
  // Tests import these, and must run where litmap is not installed in the project.
  if (specifier === HARNESS || specifier === "litmap/testing") {
    const name = `${path.basename(specifier)}.${conditions.includes("require") ? "cjs" : "js"}`;
    return { file: fileURLToPath(new URL(name, BUNDLES_URL)), isOwn: true };
  }
  const isInPackage = importer !== undefined && isForeign(importer);
  // A package's JavaScript finds its own files as it always has.
  if (isInPackage && specifier.startsWith(".") && !isTypeScript(importer) && !workspace.moduleAt(importer))
    return { file: undefined };

  function firstModule(files: readonly string[], accepts?: (candidate: string) => boolean): string | undefined {
    for (const file of files) {
      const found = findModule(workspace, withEndOf(file, path.resolve(file)), importer, accepts);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  const folder = importer === undefined ? "" : path.dirname(importer);
  const named =
    request.paths ?? (isPathSpecifier(specifier) ? [withEndOf(specifier, path.resolve(folder, specifier))] : undefined);
  if (named) return { file: firstModule(named), hasPaths: true };
  const own = importer && isExampleFile(importer) ? ownSourceOf(workspace, specifier, importer, conditions) : undefined;
  if (own) return { file: own, isOwn: !workspace.moduleAt(own), hasPaths: true };
  if (importer === undefined || isInPackage) return { file: undefined };
  const paths = tsconfigOf(workspace, importer).pathsOf(specifier);
  // TypeScript never adds `.json`, and a declaration file only gives types to the package of that name.
  const isCode = (file: string): boolean =>
    !isDeclaration(file) && (!file.endsWith(".json") || specifier.endsWith(".json"));
  return {
    file: firstModule(paths, isCode),
    hasPaths: paths.length > 0,
    byPackage: () =>
      firstModule([...targetsOf(workspace, specifier, importer, conditions), ...paths], (file) => !isDeclaration(file)),
  };
}
