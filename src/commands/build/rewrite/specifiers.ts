import type { Node } from "oxc-parser";
import type { Range } from "../../../../tangle/document.js";

export interface Specifier extends Range {
  readonly value: string;
}

function operandOf(node: Node): Node | null | undefined {
  if (node.type === "TSExternalModuleReference") return node.expression;
  if (node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require")
    return node.arguments[0];
  return "source" in node ? node.source : undefined;
}

/** The literal by which a node imports, exports from, or requires a module. Undefined if it has none. */
export function specifierOf(node: Node): Specifier | undefined {
  const operand = operandOf(node);
  if (!operand) return undefined;
  const isPlainTemplate = operand.type === "TemplateLiteral" && operand.expressions.length === 0;
  const value = isPlainTemplate ? operand.quasis[0]?.value.cooked : operand.type === "Literal" && operand.value;
  return typeof value === "string" ? { start: operand.start, end: operand.end, value } : undefined;
}
