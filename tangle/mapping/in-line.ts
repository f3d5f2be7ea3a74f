// The edit engine's shortcut. A linter proposes thousands of small edits, and the full proof reads a document for each.

import type { DocumentEdit, TextEdit } from "../document.js";
import { copiesWithin } from "./ranges.js";
import type { Expansion } from "./spans.js";

/** What could make a line of code into a reference, an escape, a fence or an attribute, in any syntax. */
const SPECIAL = /<<|@>>|```|~~~|^[\s>]*[@#/]/;

/**
 * The edit to a document for one that stays inside a plain line of one chunk, behind the line's first character. It
 * changes every copy of that line, and nothing else. Undefined for any other edit.
 */
export function editInLine({ text: code, spans }: Expansion, { start, end, text }: TextEdit): DocumentEdit | undefined {
  const [copy, other] = start > 0 ? copiesWithin(spans, start - 1, end) : [];
  if (copy === undefined || other !== undefined || copy.start !== start - 1 || copy.end !== end) return undefined;
  if (/[\r\n]/.test(code.slice(start - 1, end) + text)) return undefined;
  const { document } = copy;
  const [from, to] = [copy.offset + 1, copy.offset + 1 + end - start];
  const line = document.lines.lineAt(from);
  const before = document.text.slice(document.lines.start(line), from);
  const after = document.text.slice(to, document.lines.end(line));
  const lines = [before + document.text.slice(from, to) + after, before + text + after];
  const isPlain = /[^\s>]/.test(before) && !lines.some((one) => SPECIAL.test(one));
  return isPlain ? { document, start: from, end: to, text } : undefined;
}
