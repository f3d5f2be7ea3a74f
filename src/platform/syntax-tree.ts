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
