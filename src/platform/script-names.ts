// Which names some code declares, and which it takes from outside.

import type { Node } from "oxc-parser";
import { childrenOf, namesIn, nodesOf } from "./syntax-tree.js";

/** A use of a name that the code does not declare. */
export interface FreeName {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly isAssigned: boolean;
  /** As in `{ name }`. */
  readonly isShorthand: boolean;
}

const FUNCTION = /Function(?:Declaration|Expression|Type)$|^TSDeclareFunction$/;

/** A statement without its `export`. */
export function unexported(statement: Node): Node {
  const isExport = statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  return (isExport && statement.declaration) || statement;
}

/** The names that a statement declares in its own block. */
export function declaredBy(statement: Node): string[] {
  const node = unexported(statement);
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesIn(id));
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  return /Declar/.test(node.type) && "id" in node && node.id ? namesIn(node.id) : [];
}

/** The `var` declarations of a function's body or a program, at any depth. */
export function hoistedIn(body: Node): Node[] {
  const nodes = nodesOf(body, ({ type }) => FUNCTION.test(type));
  return nodes.filter((node) => node.type === "VariableDeclaration" && node.kind === "var");
}

/** The names that a node declares for the code inside it. */
function scopeOf(node: Node): string[] {
  const own = /^(?:Function|Class)Expression$/.test(node.type) && "id" in node && node.id ? namesIn(node.id) : [];
  if (FUNCTION.test(node.type) && "params" in node) {
    const parameters = (node.params as Node[]).map((one) => (one.type === "TSParameterProperty" ? one.parameter : one));
    const hoisted = "body" in node && node.body ? hoistedIn(node.body as Node) : [];
    return [...own, ...parameters.flatMap(namesIn), ...hoisted.flatMap(declaredBy)];
  }
  if (node.type === "CatchClause") return node.param ? namesIn(node.param) : [];
  if (node.type === "SwitchStatement") return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
  if (node.type === "Program") return [...node.body, ...hoistedIn(node)].flatMap(declaredBy);
  return /Block|^For/.test(node.type) ? childrenOf(node).flatMap(declaredBy) : own;
}

/** The children that can use a name, which a property's key or a label cannot. */
function usersIn(node: Node): Node[] {
  if (/^(?:ImportDeclaration|MetaProperty|ExportAllDeclaration|JSXClosingElement)$/.test(node.type)) return [];
  if (node.type === "ExportNamedDeclaration" && node.source) return [];
  if (node.type === "ExportSpecifier") return [node.local];
  if (node.type === "Property" && node.shorthand) return [node.value];
  if (node.type === "TSQualifiedName") return [node.left];
  if (node.type === "JSXAttribute") return node.value ? [node.value] : [];
  const { computed, key, property, label } = node as Partial<
    Record<"computed" | "key" | "property" | "label", unknown>
  >;
  return childrenOf(node).filter((child) => child !== label && (computed || (child !== key && child !== property)));
}

function targetsOf(node: Node | null): Node[] {
  if (node?.type === "ObjectPattern")
    return node.properties.flatMap((one) => targetsOf(one.type === "Property" ? one.value : one));
  if (node?.type === "ArrayPattern") return node.elements.flatMap(targetsOf);
  if (node?.type === "AssignmentPattern") return targetsOf(node.left);
  if (node?.type === "RestElement") return targetsOf(node.argument);
  return node ? [node] : [];
}

/** In the order of the code. */
export function freeNames(root: Node): FreeName[] {
  const found: FreeName[] = [];
  const assigned = new Set<Node>();
  const shorthands = new Set<number>();
  const pending = [{ node: root, outer: new Set<string>() }];
  for (const { node, outer } of pending) {
    const own = scopeOf(node);
    const scope = own.length > 0 ? new Set([...outer, ...own]) : outer;
    if (node.type === "UpdateExpression") assigned.add(node.argument);
    if (node.type === "AssignmentExpression" || node.type === "ForOfStatement" || node.type === "ForInStatement")
      for (const target of targetsOf(node.left)) assigned.add(target);
    if (node.type === "Property" && node.shorthand) shorthands.add(node.start);
    if ((node.type === "Identifier" || node.type === "JSXIdentifier") && !scope.has(node.name)) {
      const { name, start } = node;
      // The node's own range includes its type annotation.
      const end = start + name.length;
      found.push({ name, start, end, isAssigned: assigned.has(node), isShorthand: shorthands.has(start) });
    }
    for (const child of usersIn(node)) pending.push({ node: child, outer: scope });
  }
  return found.sort((a, b) => a.start - b.start);
}
