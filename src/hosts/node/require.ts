import Module, { isBuiltin } from "node:module";
import path from "node:path";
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
  REQUIRE_CONDITIONS,
} from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import type { Framework } from "../../workspace/suites.js";
import { catalog } from "../../workspace/workspace.js";

/** The parts of Node's CommonJS loader that tools have always hooked into. Node 20 has no other way in. */
interface CommonJsModule {
  readonly filename: string | null;
  exports: unknown;
  require(file: string): unknown;
  _compile(code: string, file: string, format: string): void;
}

type Extension = (module: CommonJsModule, file: string) => void;

interface CommonJsLoader {
  _resolveFilename(
    request: string,
    parent: CommonJsModule | null | undefined,
    isMain: boolean,
    options?: { paths?: string[] },
  ): string;
  readonly _extensions: Record<string, Extension>;
}

const loader = Module as unknown as CommonJsLoader;

/** Documents that a framework has asked for as test files. */
const testDocuments = new Map<string, Framework>();

function resolveOurs(request: string, importer: string | undefined): string | undefined {
  const own = ownModule(request, "commonjs");
  if (own) return own;
  if (isBuiltin(request) || isLeftToNode(importer, request)) return undefined;
  if (!isPathSpecifier(request)) return importer === undefined ? undefined : findByTsconfig(request, importer);
  const file = path.resolve(importer === undefined ? "" : path.dirname(importer), request);
  const framework = frameworkLoading(file, importer);
  if (framework) testDocuments.set(file, framework);
  return framework ? file : findModule(file, importer);
}

function hookResolving(): void {
  const resolveAsNode = loader._resolveFilename;
  loader._resolveFilename = function (request, parent, isMain, options) {
    const importer = parent?.filename ?? undefined;
    const ours = options?.paths ? undefined : reporting(() => resolveOurs(request, importer));
    try {
      return ours ?? resolveAsNode.call(this, request, parent, isMain, options);
    } catch (thrown) {
      const found = options?.paths ? undefined : reporting(() => findByPackage(request, importer, REQUIRE_CONDITIONS));
      if (found) return found;
      const { code } = Object(thrown) as { code?: string };
      const diagnostic = code === "MODULE_NOT_FOUND" ? missingImport(importer, request) : undefined;
      throw diagnostic ? withReport(thrown as Error, [diagnostic]) : thrown;
    }
  };
}

function hookLoading(canRequireModules: boolean): void {
  const { ".js": loadAsNode, ".json": loadJsonAsNode } = loader._extensions as Record<".js" | ".json", Extension>;

  function loadScript(module: CommonJsModule, file: string): void {
    const framework = testDocuments.get(file);
    if (framework) {
      for (const tests of reporting(() => catalog.testsOf(file, framework))) module.require(tests);
      return;
    }
    const compiled = reporting(() => {
      const source = sourceToCompile(file);
      if (source === undefined) return undefined;
      const natural = compile(source);
      return natural.format === "module" && !canRequireModules ? compile(source, "commonjs") : natural;
    });
    if (compiled) module._compile(withInlineMap(file, compiled), file, compiled.format);
    else loadAsNode(module, file);
  }

  // Node gives every extension that it does not know to the handler of `.js`.
  loader._extensions[".js"] = loadScript;
  loader._extensions[".json"] = (module, file) => {
    const json = reporting(() => catalog.expansionOf(file));
    if (json) module.exports = JSON.parse(json.text);
    else loadJsonAsNode(module, file);
  };
}

/**
 * Makes `require` find outputs and load TypeScript. Where the imports of a required ES module would not
 * pass through our hooks, as on Node 20, such a module is turned into CommonJS.
 */
export function hookRequire(canRequireModules: boolean): void {
  hookResolving();
  hookLoading(canRequireModules);
}
