// Reads the value after `//=>`, which may go on over the next comment lines, and may be followed by a remark.

import type { Comment } from "oxc-parser";
import type { Range } from "../../../tangle/document.js";
import { type Body, isExpression, type Language } from "./parse.js";

export interface Expected extends Range {
  /** One for each comment line. */
  readonly lines: readonly Range[];
  readonly text: string;
  readonly isCode: boolean;
}

export const ARROW = /^\s*=>[ \t]*/;

/** Each possible end of a value costs a parse, so only so many are tried. */
const MAX_ENDS = 60;
const ENDS_IN_LITERAL = /(?:["'`\])}]|\b\d[\w.]*|\b(?:true|false|null|undefined|NaN|Infinity))$/;
const STRING_OR_BRACKET = /(["'`])(?:\\.|(?!\1)[^\\\n])*\1|[([{}\])]/g;

/** Whether a comment is alone on the line right below an offset. */
export function isOnNextLine(text: string, offset: number, comment: Comment | undefined): comment is Comment {
  return comment?.type === "Line" && /^[ \t]*\n[ \t]*$/.test(text.slice(offset, comment.start));
}

function isUnfinished(text: string): boolean {
  const marks = text.match(STRING_OR_BRACKET) ?? [];
  const count = (brackets: string): number => marks.filter((mark) => brackets.includes(mark)).length;
  return text.trim() === "" || count("([{") > count(")]}") || /["'`] \+$/.test(text);
}

/** The length of the expression that a text starts with, if the rest is a remark. */
function codeLength(text: string, language: Language): number | undefined {
  const lastLine = text.lastIndexOf("\n") + 1;
  const ends = Array.from(text.slice(lastLine).matchAll(/[;,.]?(?:\s+|$)|\/\//g), ({ index }) => lastLine + index);
  const fitting = ends.slice(-MAX_ENDS).filter((end) => isExpression(text.slice(0, end), language));
  // `"a" (the default)` would also parse as a call.
  const plain = fitting.find((end) => /^(?:\s+\(|;?\s*(?:\/\/|$))/.test(text.slice(end)));
  const isRemark = (end: number): boolean => /^[;,.]?\s*(?:$|[-–—#:←]+\s*\p{L}|\p{L})/u.test(text.slice(end));
  return plain ?? fitting.findLast((end) => ENDS_IN_LITERAL.test(text.slice(0, end)) && isRemark(end));
}

/** `index` is that of a comment that starts with an arrow. */
export function readExpected({ expansion: { text }, comments, language }: Body, index: number): Expected {
  const first = comments[index] as Comment;
  const rangeOf = ({ start, end }: Comment, skipped: number): Range => ({
    start: start + 2 + skipped,
    end: Math.max(start + 2 + skipped, start + text.slice(start, end).trimEnd().length),
  });
  const join = (ranges: readonly Range[]): string => ranges.map(({ start, end }) => text.slice(start, end)).join("\n");
  let lines = [rangeOf(first, ARROW.exec(first.value)?.[0].length ?? 0)];
  const isOpen = (): boolean => isUnfinished(join(lines)) && (lines.length > 1 || !codeLength(join(lines), language));
  for (let next = index + 1; isOpen(); next++) {
    const comment = comments[next];
    if (!isOnNextLine(text, (comments[next - 1] as Comment).end, comment) || ARROW.test(comment.value)) break;
    lines.push(rangeOf(comment, 0));
  }
  // A bracket that never closes was only text, and the comments below it are not part of that.
  if (isUnfinished(join(lines))) lines = lines.slice(0, 1);
  const whole = join(lines);
  const length = codeLength(whole, language);
  const last = lines.pop() as Range;
  const end = last.end - (whole.length - (length ?? whole.length));
  lines.push({ start: last.start, end });
  return { start: (lines[0] as Range).start, end, lines, text: join(lines).trim(), isCode: length !== undefined };
}
