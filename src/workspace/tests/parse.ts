import type { Comment, Node, ParseResult, Program } from "oxc-parser";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Place, Range } from "../../../tangle/document.js";
import { toDocument } from "../../../tangle/mapping/positions.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import { library } from "../../platform/libraries.js";
import { hasAwait, nodesOf } from "../../platform/syntax-tree.js";

export type Language = "ts" | "tsx" | "jsx";

/** The code of a test, or of the set-up, with its syntax tree. */
export interface Body {
  readonly expansion: Expansion;
  readonly language: Language;
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** Every node of the tree, outer ones first. */
  readonly nodes: readonly Node[];
  readonly hasTopLevelAwait: boolean;
  /** Where a range of the code was written. */
  placeOfRange(range: Range): Place;
}

const LEADING_IMPORTS =
  /^(?:\s|(?:\/\/|#!).*\n|import\b[^"'(;]*["'].*\n|const [^=]+= require\(["'][^"'\n]*["']\);?\n)*/;

/** Undefined unless the text is one expression. */
export function parseExpression(text: string, language: Language): Node | undefined {
  const { program, errors } = library("oxc-parser").parseSync(`value.${language}`, `(${text}\n)`, {
    sourceType: "module",
  });
  const [statement, more] = program.body;
  const isWhole = statement?.type === "ExpressionStatement" && statement.expression.type === "ParenthesizedExpression";
  return errors.length === 0 && isWhole && more === undefined ? statement : undefined;
}

export function isExpression(text: string, language: Language): boolean {
  return parseExpression(text, language) !== undefined;
}

/** Parses a body on its own, so that a brace which it leaves open is reported in it, and not in the next test. */
export function parseBody(
  expansion: Expansion,
  language: Language,
  header: Place,
  diagnostics: Diagnostic[],
  mayReturn = true,
): Body {
  const { text, spans } = expansion;
  const parse = (code: string): ParseResult =>
    library("oxc-parser").parseSync(`test.${language}`, code, { sourceType: "module" });
  const whole = parse(text);
  const { errors } = whole;
  // While a line is half typed, the imports above it must go on working.
  const isLost = errors.length > 0 && whole.program.body.length === 0;
  const { program, comments } = isLost ? parse(LEADING_IMPORTS.exec(text)?.[0] ?? "") : whole;

  function placeOfRange({ start, end }: Range): Place {
    const origin = toDocument(spans, Math.min(start, text.trimEnd().length - 1));
    return origin ? { document: origin.document, start: origin.offset, end: origin.offset + end - start } : header;
  }

  for (const { message, labels } of errors) {
    if (!mayReturn || !message.includes("'return' statement"))
      diagnostics.push(error(message, labels[0] ? placeOfRange(labels[0]) : header));
  }
  const hasTopLevelAwait = hasAwait(program);
  return { expansion, language, program, comments, nodes: nodesOf(program), hasTopLevelAwait, placeOfRange };
}
