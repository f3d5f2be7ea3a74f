import type { LoadFnOutput } from "node:module";
import { pathToFileURL } from "node:url";
import { isDocument } from "../../../tangle/syntaxes.js";
import { compile, sourceToCompile, withInlineMap } from "../../compile/compile.js";
import { readText } from "../../platform/decode.js";
import { reporting } from "../../platform/load-errors.js";
import { pathOfUrl } from "../../platform/paths.js";
import { sourceOf } from "../../workspace/source.js";
import { FRAMEWORKS } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { commonJsBridge, exportsOf } from "./bridge.js";
import { facadeOf, jsonFacade } from "./facade.js";
import { testsToLoad } from "./frameworks.js";
import { type Context, FACADE_QUERY, type Hook, TESTS_QUERY } from "./hook-types.js";
import { BREAKS_IMPORTED_COMMONJS } from "./node-releases.js";
import { withTypes } from "./with-types.js";

function loadJson(workspace: Workspace, file: string, url: string, context: Context): LoadFnOutput | undefined {
  const output = workspace.load(file)?.text;
  if (context.importAttributes?.type !== undefined)
    return output === undefined ? undefined : { format: "json", source: output };
  return { format: "module", source: jsonFacade(url, output ?? readText(file).document?.text ?? "") };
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
  if (source === undefined) return undefined;
  const compiled = compile(workspace, source, { withTypes });
  const { format } = compiled;
  const code = withInlineMap(file, compiled);
  return { format, source: format === "module" ? code : commonJsBridge(workspace, file, code) };
}

export function loadHook(workspace: Workspace): Hook<LoadFnOutput> {
  return (url, context, next) => {
    const file = pathOfUrl(url);
    if (file === undefined) return next(url, context);
    const ours = reporting(() => loadOurs(workspace, file, url, context));
    if (ours) return { ...ours, shortCircuit: true };
    const loaded = next(url, context);
    if (!BREAKS_IMPORTED_COMMONJS || loaded instanceof Promise || loaded.format !== "commonjs") return loaded;
    const { source } = loaded;
    const code = typeof source === "string" ? source : new TextDecoder().decode(source);
    return { ...loaded, source: reporting(() => commonJsBridge(workspace, file, code)) };
  };
}
