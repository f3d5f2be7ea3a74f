import { isBuiltin } from "node:module";
import path from "node:path";
import { compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import { type CommonJsModule, commonJsLoader, type Extension } from "../../platform/private-apis/commonjs-loader.js";
import { isPathSpecifier, REQUIRE_CONDITIONS, type Resolution, resolveImport } from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import type { Framework } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { frameworkLoading, testsToLoad } from "./frameworks.js";

/** Documents that a framework has asked for as test files. */
type TestDocuments = Map<string, Framework>;

function hookResolving(workspace: Workspace, testDocuments: TestDocuments): void {
  function resolveOurs(specifier: string, importer: string | undefined): Resolution {
    if (isBuiltin(specifier)) return { file: undefined };
    const file = path.resolve(importer === undefined ? "" : path.dirname(importer), specifier);
    const framework = isPathSpecifier(specifier) && frameworkLoading(file, importer);
    if (framework) testDocuments.set(file, framework);
    return framework ? { file } : resolveImport(workspace, { specifier, importer, conditions: REQUIRE_CONDITIONS });
  }

  const resolveAsNode = commonJsLoader._resolveFilename;
  commonJsLoader._resolveFilename = function (request, parent, isMain, options) {
    const importer = parent?.filename ?? undefined;
    const ours = options?.paths ? undefined : reporting(() => resolveOurs(request, importer));
    try {
      return ours?.file ?? resolveAsNode.call(this, request, parent, isMain, options);
    } catch (thrown) {
      const found = ours?.byPackage && reporting(ours.byPackage);
      if (found) return found;
      const { code } = Object(thrown) as { code?: string };
      const diagnostic = code === "MODULE_NOT_FOUND" ? missingImport(workspace, importer, request) : undefined;
      throw diagnostic ? withReport(thrown as Error, [diagnostic]) : thrown;
    }
  };
}

function hookLoading(workspace: Workspace, testDocuments: TestDocuments, canRequireModules: boolean): void {
  const { ".js": loadAsNode, ".json": loadJsonAsNode } = commonJsLoader._extensions as Record<
    ".js" | ".json",
    Extension
  >;

  function loadScript(module: CommonJsModule, file: string): void {
    const framework = testDocuments.get(file);
    if (framework) {
      for (const tests of reporting(() => testsToLoad(workspace, file, framework))) module.require(tests);
      return;
    }
    const compiled = reporting(() => {
      const source = sourceToCompile(workspace, file);
      if (source === undefined) return undefined;
      const natural = compile(workspace, source);
      return natural.format === "module" && !canRequireModules ? compile(workspace, source, "commonjs") : natural;
    });
    if (compiled) module._compile(withInlineMap(file, compiled), file, compiled.format);
    else loadAsNode(module, file);
  }

  // Node gives every extension that it does not know to the handler of `.js`.
  commonJsLoader._extensions[".js"] = loadScript;
  commonJsLoader._extensions[".json"] = (module, file) => {
    const json = reporting(() => workspace.load(file));
    if (json) module.exports = JSON.parse(json.text);
    else loadJsonAsNode(module, file);
  };
}

/**
 * Makes `require` find outputs and load TypeScript. Where the imports of a required ES module would not
 * pass through our hooks, as on Node 20, such a module is turned into CommonJS.
 */
export function hookRequire(workspace: Workspace, canRequireModules: boolean): void {
  const testDocuments: TestDocuments = new Map();
  hookResolving(workspace, testDocuments);
  hookLoading(workspace, testDocuments, canRequireModules);
}
