// Node gives the whole of a JSON or CommonJS module as its default export, and imports JSON only with an attribute.
// Where the program means something else, these take the whole and pick from it.

import type { ExportAllDeclaration, ExportNamedDeclaration, ImportDeclaration, Node } from "oxc-parser";
import { nameOf } from "../../../compile/module-syntax.js";
import type { Import } from "../../../platform/imports.js";
import type { Changes } from "./changes.js";

type Statement = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

/** One name that a statement declares or exports, and the property that it takes. Undefined takes the namespace. */
interface Binding {
  readonly name: Node;
  readonly property: string | undefined;
}

const ATTRIBUTE = '{ type: "json" }';

/** JSON, or an ES module that was built as CommonJS. */
export type Whole = "json" | "commonjs";

const namespaceOf = (kind: Whole, whole: string): string =>
  kind === "json" ? `{ ...${whole}, default: ${whole} }` : whole;

function bindingsOf(statement: Statement): Binding[] {
  if (statement.type === "ExportAllDeclaration")
    return statement.exported ? [{ name: statement.exported, property: undefined }] : [];
  return statement.specifiers.map((one) => {
    if (one.type === "ExportSpecifier") return { name: one.exported, property: nameOf(one.local) };
    if (one.type === "ImportSpecifier") return { name: one.local, property: nameOf(one.imported) };
    return { name: one.local, property: one.type === "ImportDefaultSpecifier" ? "default" : undefined };
  });
}

function rewriteStatement(kind: Whole, statement: Statement, specifier: Import, changes: Changes): void {
  const bindings = bindingsOf(statement);
  if (kind === "commonjs" && bindings.every(({ property = "default" }) => property !== "default")) return;
  if (kind === "json" && bindings.every(({ property }) => property === "default")) {
    const rest = { start: specifier.end, end: statement.end };
    if (!/^\s*with\b/.test(changes.textOf(rest))) changes.replace(rest, ` with ${ATTRIBUTE};`);
    return;
  }
  const whole = changes.newName(kind);
  const attribute = kind === "json" ? ` with ${ATTRIBUTE}` : "";
  changes.replace(statement, `import ${whole} from ${changes.textOf(specifier)}${attribute};`);
  for (const { name, property } of bindings) {
    const member = kind === "json" && property === "default" ? whole : `${whole}[${JSON.stringify(property)}]`;
    const isExport = statement.type !== "ImportDeclaration";
    const local = isExport ? changes.newName(kind) : changes.textOf(name);
    changes.hoist(`const ${local} = ${property === undefined ? namespaceOf(kind, whole) : member};`);
    if (isExport) changes.hoist(`export { ${local} as ${changes.textOf(name)} };`);
  }
}

/** Takes any node whose specifier leads to such a module. `require` needs no help. */
export function rewriteWholeImport(kind: Whole, node: Node, specifier: Import, changes: Changes): void {
  if (node.type === "ImportExpression") {
    if (kind === "json" && !node.options)
      changes.replace(specifier, `${changes.textOf(specifier)}, { with: ${ATTRIBUTE} }`);
    changes.replace(
      { start: node.end - 1, end: node.end },
      `).then(({ default: all }) => (${namespaceOf(kind, "all")}))`,
    );
  }
  if (
    node.type === "ImportDeclaration" ||
    node.type === "ExportNamedDeclaration" ||
    node.type === "ExportAllDeclaration"
  )
    rewriteStatement(kind, node, specifier, changes);
}
