// Runs an ES module for `require`, where Node cannot: see module-owners.ts.

import { isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { importedBy } from "../../compile/import-graph.js";
import { syntaxAt } from "../../compile/script.js";
import { isFile, pathOfUrl } from "../../platform/paths.js";
import { type CommonJsModule, commonJsLoader } from "../../platform/private-apis/commonjs-loader.js";
import type { Workspace } from "../../workspace/workspace.js";
import { NAMESPACE } from "./facade.js";
import { FACADE_QUERY } from "./hook-types.js";
import { resolveFrom } from "./module-owners.js";

type Body = (importModule: (specifier: string) => unknown, exports: object, meta: object) => void;

/** Throws what Node would, before any of the modules is evaluated, so that the caller can use `import()` instead. */
export function refuseTopLevelAwait(workspace: Workspace, file: string): void {
  const waiting = importedBy(workspace, file).find((one) => syntaxAt(workspace, one)?.hasTopLevelAwait);
  if (waiting === undefined) return;
  const message = `require() cannot load ${file}, because ${waiting} has top-level await. Use import() instead.`;
  throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ASYNC_MODULE" });
}

/** `code` is the module compiled to a function. */
export function runAsModule(workspace: Workspace, module: CommonJsModule, file: string, code: string): void {
  function importModule(specifier: string): unknown {
    const url = isBuiltin(specifier) ? undefined : resolveFrom(specifier, file);
    const target = pathOfUrl(url);
    const got = module.require(target && (workspace.moduleAt(target) || isFile(target)) ? target : specifier);
    const own: unknown = target && Reflect.get(commonJsLoader._cache[target] ?? {}, Symbol.for(NAMESPACE));
    if (own) return own;
    if (types.isModuleNamespaceObject(got) || url?.endsWith(`?${FACADE_QUERY}`)) return got;
    const names = Object.keys(got ?? {}).map((name) => [
      name,
      { enumerable: true, get: () => Reflect.get(Object(got), name) },
    ]);
    return Object.create(null, { ...Object.fromEntries(names), default: { enumerable: true, value: got } });
  }

  module._compile(code, file, "commonjs");
  const body = module.exports as Body;
  const namespace: Record<string, unknown> = Object.create(null, { [Symbol.toStringTag]: { value: "Module" } });
  Reflect.set(module, Symbol.for(NAMESPACE), namespace);
  module.exports = namespace;
  const meta = {
    dirname: path.dirname(file),
    filename: file,
    resolve: (specifier: string) => resolveFrom(specifier, file),
    url: pathToFileURL(file).href,
  };
  body(importModule, namespace, meta);
  // Node lets a module say what `require` is to give for it.
  if ("module.exports" in namespace) module.exports = namespace["module.exports"];
}
