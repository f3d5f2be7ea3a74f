import { isBuiltin, type LoadFnOutput, type ResolveFnOutput, type ResolveHookContext } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDocument } from "../../../tangle/syntaxes.js";
import { compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import { pathOfUrl } from "../../platform/paths.js";
import { isPathSpecifier, type Resolution, resolveImport } from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import { FRAMEWORKS } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { commonJsBridge } from "./bridge.js";
import { frameworkLoading, testsToLoad } from "./frameworks.js";

export type Context = Partial<Pick<ResolveHookContext, "conditions" | "parentURL">>;
export type Step<Result> = (value: string, context: Context) => Result | Promise<Result>;
export type Hook<Result> = (value: string, context: Context, next: Step<Result>) => Result | Promise<Result>;

/** They never wait, so one set serves both `registerHooks`, where `next` gives a value, and Node 20's `register`. */
export interface Hooks {
  readonly resolve: Hook<ResolveFnOutput>;
  readonly load: Hook<LoadFnOutput>;
}

/** `require` has hooks of its own, which work on every release of Node. */
function isRequire({ conditions = [] }: Context): boolean {
  return [...conditions].includes("require");
}

function resolvedTo(file: string, { search = "", hash = "" }: Partial<URL> = {}): ResolveFnOutput {
  return { url: pathToFileURL(file).href + search + hash, shortCircuit: true };
}

/** The query by which a document is asked for its tests, and not for its entry. */
const TESTS = "litmap-tests";

function resolveHook(workspace: Workspace): Hook<ResolveFnOutput> {
  return (specifier, context, next) => {
    if (isRequire(context) || isBuiltin(specifier)) return next(specifier, context);
    const importer = pathOfUrl(context.parentURL);
    const conditions = [...(context.conditions ?? [])];
    const find = (paths?: string[]): Resolution =>
      reporting(() => resolveImport(workspace, { specifier, importer, conditions, paths }));
    const isUrl = specifier.startsWith("file:") || (importer !== undefined && isPathSpecifier(specifier));
    const url = isUrl ? new URL(specifier, context.parentURL) : undefined;
    const named = url ? [path.resolve(fileURLToPath(url))] : [];
    const framework = named[0] && frameworkLoading(named[0], importer);
    if (framework) return resolvedTo(named[0] as string, { search: `?${TESTS}=${framework}` });
    const { file, byPackage } = find(url || isPathSpecifier(specifier) ? named : undefined);
    if (file) return resolvedTo(file, url);

    /** A package may lead to a file that only a document has, or to the JavaScript name of its TypeScript. */
    function recover(thrown: unknown): ResolveFnOutput {
      const packaged = byPackage && reporting(byPackage);
      if (packaged) return resolvedTo(packaged);
      const { code, url } = Object(thrown) as { code?: string; url?: string };
      const isUnexported = code === "ERR_PACKAGE_PATH_NOT_EXPORTED" || code === "ERR_PACKAGE_IMPORT_NOT_DEFINED";
      const unexported = isUnexported ? missingImport(workspace, importer, specifier) : undefined;
      if (unexported)
        throw withReport(Object.assign(new Error(), { code }), [
          { ...unexported, reasons: [(thrown as Error).message] },
        ]);
      if (code !== "ERR_MODULE_NOT_FOUND" && code !== "ERR_UNSUPPORTED_DIR_IMPORT") throw thrown;
      const missing = pathOfUrl(url);
      const found = missing && find([missing]).file;
      if (found) return resolvedTo(found, new URL(url as string));
      const diagnostic = missingImport(workspace, importer, specifier);
      throw diagnostic ? withReport(Object.assign(new Error(), { code, url }), [diagnostic]) : thrown;
    }

    try {
      const result = next(specifier, context);
      return result instanceof Promise ? result.catch(recover) : result;
    } catch (thrown) {
      return recover(thrown);
    }
  };
}

function loadOurs(workspace: Workspace, file: string, url: string): LoadFnOutput | undefined {
  const framework = FRAMEWORKS.find((name) => url.endsWith(`?${TESTS}=${name}`));
  if (framework) {
    const urls = testsToLoad(workspace, file, framework).map((tests) => pathToFileURL(tests).href);
    return { format: "module", source: urls.map((one) => `import ${JSON.stringify(one)};`).join("\n") };
  }
  if (isDocument(file) && !workspace.takesAsDocument(file)) return undefined;
  const json = file.endsWith(".json") ? workspace.load(file) : undefined;
  if (json) return { format: "json", source: json.text };
  const source = sourceToCompile(workspace, file);
  if (source === undefined) return undefined;
  const compiled = compile(workspace, source);
  const { format } = compiled;
  const code = withInlineMap(file, compiled);
  return { format, source: format === "module" ? code : commonJsBridge(workspace, file, code) };
}

export function createHooks(workspace: Workspace): Hooks {
  return {
    resolve: resolveHook(workspace),
    load(url, context, next) {
      const file = isRequire(context) ? undefined : pathOfUrl(url);
      const ours = file === undefined ? undefined : reporting(() => loadOurs(workspace, file, url));
      return ours ? { ...ours, shortCircuit: true } : next(url, context);
    },
  };
}
