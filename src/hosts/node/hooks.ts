import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import {
  findByPackage,
  findByTsconfig,
  findModule,
  frameworkLoading,
  isLeftToNode,
  isPathSpecifier,
  ownModule,
} from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import { FRAMEWORKS, type Framework } from "../../workspace/suites.js";
import { catalog } from "../../workspace/workspace.js";
import { commonJsBridge } from "./bridge.js";

/**
 * Module hooks for `import`. They do their own work without waiting, so one set serves both `registerHooks`,
 * where `next` gives a value, and Node 20's `register`, where it gives a promise.
 */
type Next<Context, Result> = (value: string, context: Context) => Result | Promise<Result>;

interface Context {
  readonly conditions?: readonly string[];
  readonly parentURL?: string;
}

interface Resolved {
  readonly url: string;
  readonly shortCircuit?: boolean;
}

interface Loaded {
  readonly format?: string | null;
  readonly source?: unknown;
  readonly shortCircuit?: boolean;
}

/** `require` has hooks of its own, which work on every release of Node. */
function isRequire({ conditions = [] }: Context): boolean {
  return [...conditions].includes("require");
}

function fileOf(url: string | URL | undefined): string | undefined {
  return url !== undefined && String(url).startsWith("file:") ? fileURLToPath(url) : undefined;
}

function resolvedTo(file: string, { search, hash }: Pick<URL, "search" | "hash">): Resolved {
  return { url: pathToFileURL(file).href + search + hash, shortCircuit: true };
}

/** The query by which a document is asked for its tests, and not for its entry. */
const TESTS = "litmap-tests";

function loadTests(document: string, framework: Framework): Loaded {
  const imports = catalog
    .testsOf(document, framework)
    .map((file) => `import ${JSON.stringify(pathToFileURL(file).href)};`);
  return { format: "module", source: imports.join("\n") };
}

function resolveOurs(specifier: string, parentURL: string | undefined): Resolved | undefined {
  const importer = fileOf(parentURL);
  const own = ownModule(specifier, "module");
  if (own) return { url: pathToFileURL(own).href, shortCircuit: true };
  if (isBuiltin(specifier) || isLeftToNode(importer, specifier)) return undefined;
  if (specifier.startsWith("file:") || (importer !== undefined && isPathSpecifier(specifier))) {
    const url = new URL(specifier, parentURL);
    const file = path.resolve(fileURLToPath(url));
    const framework = frameworkLoading(file, importer);
    if (framework) return resolvedTo(file, { search: `?${TESTS}=${framework}`, hash: "" });
    const found = findModule(file, importer);
    return found === undefined ? undefined : resolvedTo(found, url);
  }
  const found = importer === undefined ? undefined : findByTsconfig(specifier, importer);
  return found === undefined ? undefined : resolvedTo(found, { search: "", hash: "" });
}

/** A package may lead to a file that only a document has, or to the JavaScript name of its TypeScript. */
function afterFailure(thrown: unknown, specifier: string, { parentURL, conditions = [] }: Context): Resolved {
  const importer = fileOf(parentURL);
  const packaged = reporting(() => findByPackage(specifier, importer, [...conditions]));
  if (packaged) return resolvedTo(packaged, { search: "", hash: "" });
  const { code, url } = Object(thrown) as { code?: string; url?: string };
  if (code !== "ERR_MODULE_NOT_FOUND" && code !== "ERR_UNSUPPORTED_DIR_IMPORT") throw thrown;
  const file = fileOf(url);
  const found = file && reporting(() => findModule(file, importer));
  if (found) return resolvedTo(found, new URL(url as string));
  const diagnostic = missingImport(importer, specifier);
  throw diagnostic ? withReport(Object.assign(new Error(), { code, url }), [diagnostic]) : thrown;
}

export function resolve(
  specifier: string,
  context: Context,
  next: Next<Context, Resolved>,
): Resolved | Promise<Resolved> {
  if (isRequire(context)) return next(specifier, context);
  const ours = reporting(() => resolveOurs(specifier, context.parentURL));
  if (ours) return ours;
  const recover = (thrown: unknown): Resolved => afterFailure(thrown, specifier, context);
  try {
    const result = next(specifier, context);
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (thrown) {
    return recover(thrown);
  }
}

function loadOurs(file: string, url: string): Loaded | undefined {
  const framework = FRAMEWORKS.find((name) => url.endsWith(`?${TESTS}=${name}`));
  if (framework) return loadTests(file, framework);
  const json = file.endsWith(".json") ? catalog.expansionOf(file) : undefined;
  if (json) return { format: "json", source: json.text };
  const source = sourceToCompile(file);
  if (source === undefined) return undefined;
  const compiled = compile(source);
  const { format } = compiled;
  const code = withInlineMap(file, compiled);
  return { format, source: format === "module" ? code : commonJsBridge(file, code) };
}

export function load(url: string, context: Context, next: Next<Context, Loaded>): Loaded | Promise<Loaded> {
  const file = isRequire(context) ? undefined : fileOf(url);
  const ours = file === undefined ? undefined : reporting(() => loadOurs(file, url));
  return ours ? { ...ours, shortCircuit: true } : next(url, context);
}
