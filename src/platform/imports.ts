// The modules that some code imports. Every list of imports comes from here.

import type { Node, Program } from "oxc-parser";
import type { Range } from "../../tangle/document.js";
import { isScript, isTypeScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { library } from "./libraries.js";
import { nodesOf } from "./syntax-tree.js";

/** As a range, it is the specifier with its quotes. */
export interface Import extends Range {
  readonly specifier: string;
  /** `static` is an `import` or `export` statement, and `type` one that only TypeScript sees. */
  readonly kind: "static" | "type" | "dynamic" | "require";
}

function operandOf(node: Node): [Node | null | undefined, Import["kind"]] {
  if (node.type === "TSExternalModuleReference") return [node.expression, "require"];
  if (node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require")
    return [node.arguments[0], "require"];
  if (!("source" in node)) return [undefined, "static"];
  const mode = "importKind" in node ? node.importKind : "exportKind" in node && node.exportKind;
  const isType = mode === "type" || node.type === "TSImportType";
  return [node.source, node.type === "ImportExpression" ? "dynamic" : isType ? "type" : "static"];
}

/** What a node imports, exports from, or requires. Undefined unless that is written as a plain string. */
export function importAt(node: Node): Import | undefined {
  const [operand, kind] = operandOf(node);
  if (!operand) return undefined;
  const isPlainTemplate = operand.type === "TemplateLiteral" && operand.expressions.length === 0;
  const specifier = isPlainTemplate ? operand.quasis[0]?.value.cooked : operand.type === "Literal" && operand.value;
  return typeof specifier === "string" ? { start: operand.start, end: operand.end, specifier, kind } : undefined;
}

/** In the order in which they are written. Only code that has a call is searched below its top-level statements. */
export function importsOf(program: Program, code: string): Import[] {
  const nodes = /\b(?:require|import)\s*\(/.test(code) ? nodesOf(program) : program.body;
  return nodes.flatMap((node) => importAt(node) ?? []).sort((a, b) => a.start - b.start);
}

/** Code with a syntax error may seem to have none. */
export function importsIn(file: string, code: string): Import[] {
  if (!isScript(file)) return [];
  const lang = !isTypeScript(file) ? "jsx" : mayHoldJsx(file) ? "tsx" : "ts";
  return importsOf(library("oxc-parser").parseSync(file, code, { lang, sourceType: "unambiguous" }).program, code);
}
