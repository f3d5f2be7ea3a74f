// `export { Shape } from "./shape"` may pass on a type, which does not exist when the program runs.

import { isBuiltin } from "node:module";
import type { Node } from "oxc-parser";
import type { TextEdit } from "../../tangle/document.js";
import { isScript, isTypeScript } from "../../tangle/script/kind.js";
import { editCode, type MappedCode } from "../maps/edit-code.js";
import { cached } from "../platform/cache.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { library } from "../platform/libraries.js";
import { stampOf } from "../platform/stamps.js";
import { sourceOf } from "../workspace/source.js";
import type { Workspace } from "../workspace/workspace.js";
import { targetOf } from "./import-graph.js";
import { lexCommonJs, nameOf, type Reexport, treeOf } from "./module-syntax.js";
import { syntaxAt } from "./script.js";

/** `unknown` needs the type checker: the name may be in a declaration file. */
export type ExportKind = "value" | "type" | "absent" | "unknown";

function textAt(workspace: Workspace, file: string): string {
  return unlessDiagnostics(() => sourceOf(workspace, file).text, "");
}

/** The names that TypeScript code exports, types included, and the specifiers of its `export type *`. */
function typeExportsOf(workspace: Workspace, file: string): { names: string[]; stars: string[] } {
  const text = textAt(workspace, file);
  return cached(`types ${file}`, [text], () => {
    const entries = library("oxc-parser")
      .parseSync(file, text)
      .module.staticExports.flatMap((one) => one.entries);
    const stars = entries.filter(({ isType, exportName }) => isType && String(exportName.kind) === "None");
    return {
      names: entries.flatMap(({ exportName: { kind, name } }) =>
        String(kind) === "Default" ? "default" : (name ?? []),
      ),
      stars: stars.flatMap(({ moduleRequest }) => moduleRequest?.value ?? []),
    };
  });
}

function kindIn(workspace: Workspace, file: string, name: string, seen: Set<string>): ExportKind {
  const syntax = syntaxAt(workspace, file);
  if (syntax === undefined || syntax.exports.includes(name)) return "value";
  const passed = syntax.reexports.find((one) => one.name === name);
  if (passed) return isTypeScript(file) ? kindOf(workspace, file, passed, seen) : "value";
  const behind = (specifiers: readonly string[]): ExportKind[] =>
    name === "default"
      ? []
      : specifiers.map((specifier) => kindOf(workspace, file, { specifier, imported: name }, seen));
  if (!syntax.hasImportOrExport) {
    const { exports, reexports } = lexCommonJs(textAt(workspace, file));
    return name === "default" || exports.includes(name) || behind(reexports).includes("value") ? "value" : "unknown";
  }
  const types = isTypeScript(file) ? typeExportsOf(workspace, file) : undefined;
  if (types?.names.includes(name)) return "type";
  const kinds = [
    ...behind(syntax.stars),
    ...behind(types?.stars ?? []).map((kind) => (kind === "absent" ? kind : "type")),
  ];
  return (["value", "type", "unknown"] as const).find((kind) => kinds.includes(kind)) ?? (types ? "absent" : "unknown");
}

export function kindOf(
  workspace: Workspace,
  importer: string,
  { specifier, imported }: Omit<Reexport, "name">,
  seen = new Set<string>(),
): ExportKind {
  if (isBuiltin(specifier))
    return imported === "default" || imported in (process.getBuiltinModule(specifier) ?? {}) ? "value" : "type";
  const { file } = targetOf(workspace, specifier, importer);
  if (file === undefined || !isScript(file)) return file === undefined ? "unknown" : "value";
  const key = `${imported} ${file}`;
  if (seen.has(key)) return "absent";
  const find = (): ExportKind => kindIn(workspace, file, imported, seen.add(key));
  return isForeign(file) && !isForeign(importer) ? cached(`export ${key}`, [stampOf(file)], find) : find();
}

/** Removes the exports with these names, and the imports that served only them. */
export function withoutExports(before: MappedCode, names: ReadonlySet<string>): MappedCode {
  const { body } = treeOf(before.code);
  const edits: TextEdit[] = [];
  const locals = new Set<string>();

  function drop(statement: Node & { specifiers: Node[] }, dropped: readonly Node[]): void {
    const { start, end, specifiers } = statement;
    if (dropped.length > 0 && dropped.length === specifiers.length) edits.push({ start, end, text: "export {};" });
    else
      for (const one of dropped) {
        const comma = /^\s*,/.exec(before.code.slice(one.end, end))?.[0] ?? "";
        edits.push({ start: one.start, end: one.end + comma.length, text: "" });
      }
  }

  for (const node of body) {
    if (node.type === "ExportDefaultDeclaration" && node.declaration.type === "Identifier" && names.has("default")) {
      locals.add(node.declaration.name);
      edits.push({ start: node.start, end: node.end, text: "export {};" });
    }
    if (node.type !== "ExportNamedDeclaration") continue;
    const dropped = node.specifiers.filter(({ exported }) => names.has(nameOf(exported)));
    for (const { local } of node.source ? [] : dropped) locals.add(nameOf(local));
    drop(node, dropped);
  }
  for (const node of body)
    if (node.type === "ImportDeclaration")
      drop(
        node,
        node.specifiers.filter(({ local }) => locals.has(local.name)),
      );
  return editCode(before, edits);
}
