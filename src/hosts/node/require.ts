import { isBuiltin } from "node:module";
import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { importedBy } from "../../compile/import-graph.js";
import { parsesAsCommonJs } from "../../compile/syntax.js";
import type { Source } from "../../maps/origins.js";
import { isForeign } from "../../platform/installation.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import { type CommonJsModule, commonJsLoader, type Extension } from "../../platform/private-apis/commonjs-loader.js";
import { isPathSpecifier, REQUIRE_CONDITIONS, type Resolution, resolveImport } from "../../workspace/resolve.js";
import { missingImport, sourceOf } from "../../workspace/source.js";
import type { Framework } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { frameworkLoading, testsToLoad } from "./frameworks.js";
import { claimForRequire } from "./module-owners.js";
import { HAS_SYNC_HOOKS, REFUSES_LINKED_MODULES } from "./node-releases.js";
import { refuseTopLevelAwait, runAsModule } from "./required-module.js";
import type { Reporting } from "./watch-report.js";
import { withTypes } from "./with-types.js";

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

/** Without synchronous hooks, Node can require a plain ES module only if nothing that it imports needs us. */
function plainModuleToRun(workspace: Workspace, file: string): Source | undefined {
  if (HAS_SYNC_HOOKS || isForeign(file) || !isScript(file)) return undefined;
  const source = sourceOf(workspace, file);
  if (parsesAsCommonJs(source.text)) return undefined;
  const reached = importedBy(workspace, file);
  const isOurs = REFUSES_LINKED_MODULES || reached.some((one) => sourceToCompile(workspace, one));
  return isOurs ? source : undefined;
}

function hookLoading(workspace: Workspace, testDocuments: TestDocuments): void {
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
    const source = reporting(() => sourceToCompile(workspace, file) ?? plainModuleToRun(workspace, file));
    if (source === undefined) {
      loadAsNode(module, file);
      return;
    }
    const compiled = reporting(() => compile(workspace, source, { withTypes }));
    if (compiled.format === "module" && !HAS_SYNC_HOOKS) refuseTopLevelAwait(workspace, file);
    if (compiled.format === "commonjs" || HAS_SYNC_HOOKS || !claimForRequire(file)) {
      module._compile(withInlineMap(file, compiled), file, compiled.format);
      return;
    }
    const asFunction = reporting(() => compile(workspace, source, { format: "function", withTypes }));
    runAsModule(workspace, module, file, withInlineMap(file, asFunction));
  }

  // Node gives every extension that it does not know to the handler of `.js`.
  commonJsLoader._extensions[".js"] = loadScript;
  commonJsLoader._extensions[".json"] = (module, file) => {
    const json = reporting(() => workspace.load(file));
    if (json) module.exports = JSON.parse(json.text);
    else loadJsonAsNode(module, file);
  };
}

/** Makes `require` find outputs and load TypeScript. */
export function hookRequire(workspace: Workspace, report: Reporting): void {
  const testDocuments: TestDocuments = new Map();
  hookResolving(workspace, testDocuments);
  hookLoading(workspace, testDocuments);
  commonJsLoader._resolveFilename = report(commonJsLoader._resolveFilename);
}
