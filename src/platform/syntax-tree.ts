import type { Node } from "oxc-parser";

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value && "start" in value;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const value of Object.values(node)) {
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

/** A node and those below it, without going into the ones that `stops`. */
export function nodesOf(root: Node, stops: (node: Node) => boolean = () => false): Node[] {
  const nodes = [root];
  for (const node of nodes) if (!stops(node)) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The names that a pattern binds. */
export function namesIn(pattern: Node): string[] {
  const inner = (node: Node | null): string[] => (node ? namesIn(node) : []);
  if (pattern.type === "Identifier") return [pattern.name];
  if (pattern.type === "ObjectPattern")
    return pattern.properties.flatMap((one) => namesIn(one.type === "Property" ? one.value : one));
  if (pattern.type === "ArrayPattern") return pattern.elements.flatMap(inner);
  if (pattern.type === "AssignmentPattern") return namesIn(pattern.left);
  return pattern.type === "RestElement" ? namesIn(pattern.argument) : [];
}

/** Outside any function of its own. */
export function hasAwait(root: Node): boolean {
  return nodesOf(root, (node) => node.type.includes("Function")).some(
    (node) => node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await),
  );
}
