import type { Node } from "oxc-parser";

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value && "start" in value;
}

export function childrenOf(node: Node): Node[] {
  return Object.values(node).flat().filter(isNode);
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
