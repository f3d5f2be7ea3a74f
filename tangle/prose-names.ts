// The names of code that a document's prose has: mentions such as [`parse`], and ordinary code such as `parse`.

import type { Document, Place, Range } from "./document.js";
import { findFences } from "./markdown/fences.js";
import { frontMatterEnd } from "./markdown/read.js";
import { endOf } from "./part.js";
import type { Reading } from "./syntax.js";

/** As a place, it is the name alone. */
export interface ProseName extends Place {
  readonly text: string;
  readonly isMention: boolean;
  /** With its backticks and brackets. */
  readonly written: Range;
}

const WORD = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const QUALIFIED = String.raw`${WORD}(?:(?:\.#?|#)${WORD})*(?:\(\))?`;
/** It has a folder or an extension, and none of the signs that other things in brackets have. */
const PATH = String.raw`(?=[^#]*[./]\w)(?!-)[^\s#*<>:=|"'{}$]+`;
const NAME = new RegExp(`^${QUALIFIED}$`, "u");
const MENTION = new RegExp(`^(?:${QUALIFIED}|${PATH}(?:#${QUALIFIED})?)$`, "u");

/** A code span ends at a run of as many backticks, within its paragraph. The groups are its backticks and its code. */
export const CODE_SPAN = String.raw`(?<!\x60)(\x60+)(?!\x60)((?:[^\n]|\n(?![ \t>]*\n)){1,2000}?)(?<!\x60)\1(?!\x60)`;
/** Each finds code, or passes over something in which backticks are not code: an escape, a comment, a chunk's name, math. */
const IN_MARKDOWN = new RegExp(
  String.raw`\\[\\\x60]|<!--[^]*?-->|\{/\*[^]*?\*/\}|<<[^\n<>]{1,200}>>|\$\$[^]{1,2000}?\$\$|\$\x60[^\n]*?\x60\$|${CODE_SPAN}`,
  "g",
);
const IN_NOWEB = /@\[\[|<<[^\n]{1,200}?>>|^%.*|(?<=\[)(`)([^`\n]{1,300})`(?=\])|\[\[([^\]\n]{1,300})\]\](?!\])/gm;
/** As in rustdoc, the definition of a link may leave out the backticks. */
const DEFINITION = /^[ \t>]*(?:(?:[-*+]|\d+[.)])[ \t]+)?\[[ \t]*`?([^`\]\n]+?)`?[ \t]*\]:/gm;

/** The ranges between a document's blocks of code. */
export function proseOf({ document, parts, rules }: Reading): Range[] {
  const { text, lines } = document;
  const isNoweb = rules === "noweb";
  const from = isNoweb ? 0 : frontMatterEnd(text);
  const blocks: Range[] = isNoweb ? Array.from(parts, (part) => ({ start: part.start, end: endOf(part) })) : [];
  if (!isNoweb)
    findFences(
      document,
      from,
      (fence) =>
        blocks.push({ start: fence.start, end: lines.end(lines.lineAt(endOf(fence)) + Number(fence.isClosed)) }),
      (line) => blocks.push(line),
    );
  blocks.sort((a, b) => a.start - b.start).push({ start: text.length, end: text.length });
  return blocks.map(({ start }, index) => ({ start: blocks[index - 1]?.end ?? from, end: start }));
}

/** Whether the brackets around a code span make no link of Markdown's own, and no image. */
function isBracketed({ text }: Document, { start, end }: Range): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 2), start), text.slice(end, end + 2)];
  return /(?:^|[^\\!\]])\[$/.test(before) && /^\](?![([])/.test(after);
}

/** In order. A mention whose link the document defines is ordinary code. */
export function namesInProse(reading: Reading): ProseName[] {
  const { document } = reading;
  const { text } = document;
  const pattern = reading.rules === "noweb" ? IN_NOWEB : IN_MARKDOWN;
  const defined = new Set(
    Array.from(text.includes("]:") ? text.matchAll(DEFINITION) : [], ([, label]) => label?.toLowerCase()),
  );
  return proseOf(reading).flatMap((range) =>
    [...text.slice(range.start, range.end).matchAll(pattern)].flatMap((match): ProseName[] => {
      const { 0: whole, 1: ticks, 2: inTicks, 3: name = inTicks, index } = match;
      if (name === undefined) return [];
      const span = { start: range.start + index, end: range.start + index + whole.length };
      const isMention =
        !!ticks && isBracketed(document, span) && !defined.has(name.toLowerCase()) && MENTION.test(name);
      if (!isMention && !NAME.test(name)) return [];
      const start = span.start + (ticks?.length ?? 2);
      const written = isMention ? { start: span.start - 1, end: span.end + 1 } : span;
      return [{ document, start, end: start + name.length, text: name, isMention, written }];
    }),
  );
}

/** Whether an offset is outside all code blocks. */
export function isInProse(reading: Reading, offset: number): boolean {
  return proseOf(reading).some(({ start, end }) => start <= offset && offset <= end);
}
