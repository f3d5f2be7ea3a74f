import fs from "node:fs";
import { isBuiltin, type LoadFnOutput } from "node:module";
import { pathToFileURL } from "node:url";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { declaredFormat } from "../../compile/script.js";
import { parsesAsCommonJs } from "../../compile/syntax.js";
import { readText } from "../../platform/decode.js";
import { isForeign } from "../../platform/installation.js";
import { reporting } from "../../platform/load-errors.js";
import { pathOfUrl } from "../../platform/paths.js";
import { sourceOf } from "../../workspace/source.js";
import { FRAMEWORKS } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { commonJsBridge, exportsOf } from "./bridge.js";
import { facadeOf, jsonFacade } from "./facade.js";
import { testsToLoad } from "./frameworks.js";
import { type Context, FACADE_QUERY, type Hook, TESTS_QUERY } from "./hook-types.js";
import { settling } from "./import-errors.js";
import { withTypes } from "./with-types.js";

function loadJson(workspace: Workspace, file: string, url: string, context: Context): LoadFnOutput | undefined {
  const output = workspace.load(file)?.text;
  if (context.importAttributes?.type !== undefined)
    return output === undefined ? undefined : { format: "json", source: output };
  return { format: "module", source: jsonFacade(url, output ?? readText(file).document?.text ?? "") };
}

/** Node would find out itself that such a file is an ES module, but it would print a warning. */
function plainModule(workspace: Workspace, file: string): LoadFnOutput | undefined {
  if (isForeign(file) || !isScript(file) || declaredFormat(workspace, file) !== undefined) return undefined;
  const { text } = sourceOf(workspace, file);
  return parsesAsCommonJs(text) ? undefined : { format: "module", source: text };
}

function loadOurs(workspace: Workspace, file: string, url: string, context: Context): LoadFnOutput | undefined {
  const framework = FRAMEWORKS.find((name) => url.endsWith(`?${TESTS_QUERY}=${name}`));
  if (framework) {
    const urls = testsToLoad(workspace, file, framework).map((tests) => pathToFileURL(tests).href);
    return { format: "module", source: urls.map((one) => `import ${JSON.stringify(one)};`).join("\n") };
  }
  if (isDocument(file) && !workspace.takesAsDocument(file)) return undefined;
  if (file.endsWith(".json")) return loadJson(workspace, file, url, context);
  if (new URL(url).search === `?${FACADE_QUERY}`) {
    const { code } = compile(workspace, sourceOf(workspace, file), { withTypes });
    return { format: "module", source: facadeOf(file, exportsOf(workspace, file, code)) };
  }
  const source = sourceToCompile(workspace, file);
  if (source === undefined) return plainModule(workspace, file);
  const compiled = compile(workspace, source, { withTypes });
  const { format } = compiled;
  const code = withInlineMap(file, compiled);
  return { format, source: format === "module" ? code : commonJsBridge(workspace, file, code) };
}

function refuseUnknownBuiltin(url: string, loaded: LoadFnOutput): LoadFnOutput {
  if (loaded.format !== "builtin" || isBuiltin(url)) return loaded;
  throw Object.assign(new Error(`No such built-in module: ${url}`), { code: "ERR_UNKNOWN_BUILTIN_MODULE" });
}

/** Loads a file of someone else's on a release that would give it a cut-down `require`. */
function loadWithRealRequire(workspace: Workspace, file: string, load: () => LoadFnOutput): LoadFnOutput {
  let loaded: LoadFnOutput;
  try {
    loaded = load();
  } catch (thrown) {
    // They also refuse the empty source that a hook from `module.register` rightly gives for CommonJS.
    if ((thrown as NodeJS.ErrnoException).code !== "ERR_INVALID_RETURN_PROPERTY_VALUE") throw thrown;
    loaded = { format: "commonjs", source: fs.readFileSync(file), shortCircuit: true };
  }
  const { format, source } = loaded;
  if (format !== "commonjs") return loaded;
  const code = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: reporting(() => commonJsBridge(workspace, file, code)) };
}

export function loadHook(workspace: Workspace, isRequireBroken: boolean): Hook<LoadFnOutput> {
  return (url, context, next) => {
    const file = pathOfUrl(url);
    const ours = file === undefined ? undefined : reporting(() => loadOurs(workspace, file, url, context));
    if (ours) return { ...ours, shortCircuit: true };
    const loaded = (): LoadFnOutput | Promise<LoadFnOutput> => next(url, context);
    if (file === undefined) return settling(loaded, { onResult: (result) => refuseUnknownBuiltin(url, result) });
    return isRequireBroken ? loadWithRealRequire(workspace, file, loaded as () => LoadFnOutput) : loaded();
  };
}
