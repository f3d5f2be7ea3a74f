import { isBuiltin } from "node:module";
import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { type Compiled, compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { importedBy } from "../../compile/import-graph.js";
import { parsesAsCommonJs } from "../../compile/syntax.js";
import type { Source } from "../../maps/origins.js";
import { isForeign } from "../../platform/installation.js";
import { reporting } from "../../platform/load-errors.js";
import { type CommonJsModule, commonJsLoader, type Extension } from "../../platform/private-apis/commonjs-loader.js";
import { isPathSpecifier, REQUIRE_CONDITIONS, type Resolution, resolveImport } from "../../workspace/resolve.js";
import { sourceOf } from "../../workspace/source.js";
import type { Framework } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { frameworkLoading, testsToLoad } from "./frameworks.js";
import { located, type Request } from "./import-errors.js";
import { claimForRequire } from "./module-owners.js";
import { HAS_SYNC_HOOKS, REFUSES_LINKED_MODULES } from "./node-releases.js";
import { refuseTopLevelAwait, runAsModule } from "./required-module.js";
import type { Reporting } from "./watch-report.js";
import { withTypes } from "./with-types.js";

/** What resolving has learned of the files that are about to be loaded. */
interface Resolved {
  /** Documents that a framework has asked for as test files. */
  readonly testDocuments: Map<string, Framework>;
  /** The last `require` that led to each file. */
  readonly requests: Map<string, Request>;
}

/** Node refuses these so deep inside itself that the stack does not reach the program. */
const REFUSED = /^ERR_REQUIRE_(?:ASYNC|CYCLE)_MODULE$/;

function hookResolving(workspace: Workspace, { testDocuments, requests }: Resolved): void {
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
      const file = ours?.file ?? resolveAsNode.call(this, request, parent, isMain, options);
      requests.set(file, { specifier: request, importer });
      return file;
    } catch (thrown) {
      const found = ours?.byPackage && reporting(ours.byPackage);
      if (found) return found;
      throw located(workspace, thrown, { specifier: request, importer }, "find");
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

function hookLoading(workspace: Workspace, { testDocuments, requests }: Resolved): void {
  const extensions = commonJsLoader._extensions;
  const loadJsonAsNode = extensions[".json"] as Extension;

  function loadModule(module: CommonJsModule, source: Source, compiled: Compiled): void {
    const { file } = source;
    try {
      if (!HAS_SYNC_HOOKS) refuseTopLevelAwait(workspace, file);
      if (HAS_SYNC_HOOKS || !claimForRequire(file)) module._compile(withInlineMap(file, compiled), file, "module");
      else {
        const asFunction = reporting(() => compile(workspace, source, { format: "function", withTypes }));
        runAsModule(workspace, module, file, withInlineMap(file, asFunction));
      }
    } catch (thrown) {
      const { code = "" } = Object(thrown) as { code?: string };
      throw REFUSED.test(code) ? located(workspace, thrown, requests.get(file), "load") : thrown;
    }
  }

  function loadScript(module: CommonJsModule, file: string, loadAsNode: Extension): void {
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
    if (compiled.format === "commonjs") module._compile(withInlineMap(file, compiled), file, "commonjs");
    else loadModule(module, source, compiled);
  }

  // Node gives every extension that it does not know to the handler of `.js`. Some releases have one for `.mjs`.
  for (const name of [".js", ".mjs"]) {
    const loadAsNode = extensions[name];
    if (loadAsNode) extensions[name] = (module, file) => loadScript(module, file, loadAsNode);
  }
  extensions[".json"] = (module, file) => {
    const json = reporting(() => workspace.load(file));
    if (json) module.exports = JSON.parse(json.text);
    else loadJsonAsNode(module, file);
  };
}

/** Makes `require` find outputs and load TypeScript. */
export function hookRequire(workspace: Workspace, report: Reporting): void {
  const resolved: Resolved = { testDocuments: new Map(), requests: new Map() };
  hookResolving(workspace, resolved);
  hookLoading(workspace, resolved);
  commonJsLoader._resolveFilename = report(commonJsLoader._resolveFilename);
}
