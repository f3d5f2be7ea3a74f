// Node imports JSON only with an attribute, and gives only a default export. TypeScript may ask for neither.
import type { ExportAllDeclaration, ExportNamedDeclaration, ImportDeclaration, Node } from "oxc-parser";
import { nameOf } from "../../../compile/module-syntax.js";
import type { Changes } from "./changes.js";
import type { Specifier } from "./specifiers.js";

type Statement = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

/** One name that a statement declares or exports, and the property that it takes. Undefined takes the namespace. */
interface Binding {
  readonly name: Node;
  readonly property: string | undefined;
}

const ATTRIBUTE = '{ type: "json" }';

const namespaceOf = (json: string): string => `{ ...${json}, default: ${json} }`;

function bindingsOf(statement: Statement): Binding[] {
  if (statement.type === "ExportAllDeclaration")
    return statement.exported ? [{ name: statement.exported, property: undefined }] : [];
  return statement.specifiers.map((one) => {
    if (one.type === "ExportSpecifier") return { name: one.exported, property: nameOf(one.local) };
    if (one.type === "ImportSpecifier") return { name: one.local, property: nameOf(one.imported) };
    return { name: one.local, property: one.type === "ImportDefaultSpecifier" ? "default" : undefined };
  });
}

function rewriteStatement(statement: Statement, specifier: Specifier, changes: Changes): void {
  const bindings = bindingsOf(statement);
  if (bindings.every(({ property }) => property === "default")) {
    const rest = { start: specifier.end, end: statement.end };
    if (!/^\s*with\b/.test(changes.textOf(rest))) changes.replace(rest, ` with ${ATTRIBUTE};`);
    return;
  }
  const json = changes.newName("json");
  changes.replace(statement, `import ${json} from ${changes.textOf(specifier)} with ${ATTRIBUTE};`);
  for (const { name, property } of bindings) {
    const member = property === "default" ? json : `${json}[${JSON.stringify(property)}]`;
    const isExport = statement.type !== "ImportDeclaration";
    const local = isExport ? changes.newName("json") : changes.textOf(name);
    changes.hoist(`const ${local} = ${property === undefined ? namespaceOf(json) : member};`);
    if (isExport) changes.hoist(`export { ${local} as ${changes.textOf(name)} };`);
  }
}

/** Takes any node whose specifier leads to JSON. `require` needs no help. */
export function rewriteJsonImport(node: Node, specifier: Specifier, changes: Changes): void {
  if (node.type === "ImportExpression") {
    if (!node.options) changes.replace(specifier, `${changes.textOf(specifier)}, { with: ${ATTRIBUTE} }`);
    changes.replace({ start: node.end - 1, end: node.end }, `).then(({ default: json }) => (${namespaceOf("json")}))`);
  }
  if (
    node.type === "ImportDeclaration" ||
    node.type === "ExportNamedDeclaration" ||
    node.type === "ExportAllDeclaration"
  )
    rewriteStatement(node, specifier, changes);
}
