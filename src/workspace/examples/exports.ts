// An example in a doc comment needs no import for what its module, or its package, exports.

import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { readText } from "../../platform/decode.js";
import { library } from "../../platform/libraries.js";
import { lazy, memoized } from "../../platform/lists.js";
import { relativePath } from "../../platform/paths.js";
import type { Project } from "../../project/project.js";
import { manifestOf } from "../manifest.js";
import { ownSourceOf, resolveImport } from "../resolve.js";
import type { Workspace } from "../workspace.js";
import { relativeSpecifier } from "./module.js";

/** How to import each name: as a value, as a type, or as the default export. */
type Exports = Map<string, "value" | "type" | "default">;

const CONDITIONS = ["node", "import"];
/** The parser takes whatever is declared for a type. */
const AMBIENT_VALUE = /^(?:export\s+)?declare\s+(?!interface|type)/;
const WHOLE_EXPORT = /^(?:module\.exports|export)\s*=\s*(?:async\s+)?(?:(?:function|class)[\s*]+)?([\w$]+)/m;

const known = memoized((_project: Project) => new Map<string, Exports>());

function commonJsExports(text: string): string[] {
  try {
    return library("cjs-module-lexer").parse(text).exports;
  } catch {
    return [];
  }
}

function exportsOf(workspace: Workspace, file: string): Exports {
  const files = known(workspace.project);
  const names: Exports = files.get(file) ?? new Map();
  if (files.has(file) || !isScript(file)) return names;
  files.set(file, names);
  const text = workspace.moduleAt(file)?.expansion.text ?? readText(file).document?.text ?? "";
  const { module } = library("oxc-parser").parseSync(file, text, /\.[cm]?js$/.test(file) ? { lang: "jsx" } : {});
  const add = (name: string | null | undefined, kind: "value" | "type" | "default"): unknown =>
    name && (names.get(name) ?? "type") === "type" && names.set(name, kind);
  const entries = module.staticExports.flatMap((one) => one.entries);
  for (const { exportName, localName, isType, start } of entries)
    if (String(exportName.kind) === "Default" || exportName.name === "default") add(localName.name, "default");
    else add(exportName.name, isType && !AMBIENT_VALUE.test(text.slice(start, start + 50)) ? "type" : "value");
  for (const name of module.hasModuleSyntax ? [] : commonJsExports(text)) add(name, "value");
  add(WHOLE_EXPORT.exec(text)?.[1], "default");
  for (const { importName, moduleRequest, isType } of entries) {
    if (String(importName.kind) !== "AllButDefault" || !moduleRequest) continue;
    const found = resolveImport(workspace, { specifier: moduleRequest.value, importer: file, conditions: CONDITIONS });
    for (const [name, kind] of exportsOf(workspace, found.file ?? found.byPackage?.() ?? ""))
      if (kind !== "default") add(name, isType ? "type" : kind);
  }
  return names;
}

/** Gives the import that a free name needs in the example `file` of `script`. Undefined if nothing exports it. */
export function importerFor(workspace: Workspace, script: string, file: string): (name: string) => string | undefined {
  const entry = lazy(() => {
    const name = manifestOf(workspace, file)?.name;
    return typeof name === "string" ? ownSourceOf(workspace, name, file, CONDITIONS) : undefined;
  });
  function importFrom(from: string | undefined, name: string): string | undefined {
    const kind = from === undefined ? undefined : exportsOf(workspace, from).get(name);
    if (from === undefined || kind === undefined) return undefined;
    const specifier = relativeSpecifier(relativePath(path.dirname(file), from).replace(/\.d\.([cm]?)ts$/, ".$1js"));
    return `import ${{ default: name, type: `type { ${name} }`, value: `{ ${name} }` }[kind]} from ${specifier};\n`;
  }
  return (name) => importFrom(script, name) ?? importFrom(entry(), name);
}
