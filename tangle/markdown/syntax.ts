import type { Range, TextEdit } from "../document.js";
import { type LineItem, withEscapes } from "../escapes.js";
import { endOf, type Part, prefixOf } from "../part.js";
import type { ReferenceRules } from "../references.js";
import type { Dialect, Reading, Syntax } from "../syntax.js";
import { findFences } from "./fences.js";
import { readWhileTyping } from "./half-typed.js";
import { frontMatterEnd, readMarkdown } from "./read.js";

const CLOSER = /^[\s>]*(?:`{3,}|~{3,})\s*$/;

function fenceOf({ document, start, end }: Part): string {
  return /^(?:`+|~+)/.exec(document.text.slice(start, end))?.[0] ?? "```";
}

function blockEnd(part: Part): number {
  const { text, lines } = part.document;
  const lineAt = (line: number): string => (line < lines.count ? text.slice(lines.start(line), lines.end(line)) : "");
  let last = lines.lineAt(endOf(part)) + 1;
  // The lines of a header, such as `//| id: name`, may stand between the fence and an empty body.
  while (!part.body && /^[\s>]*(?:<<|\S{1,2} ?\|)/.test(lineAt(last))) last++;
  return lines.end(CLOSER.test(lineAt(last)) ? last : last - 1);
}

/** After the part's closing fence, in the same list item or quote. Undefined if it has none. */
function newChunk(after: Part, name: string, dialect: Dialect, code: readonly string[] = [""]): TextEdit | undefined {
  const { text, lines } = after.document;
  const at = blockEnd(after);
  if (at === endOf(after) || !CLOSER.test(text.slice(lines.start(lines.lineAt(at)), at))) return undefined;
  const language = after.language ?? "ts";
  const info = dialect ? `{.${language} #${name}}` : `${language} name="${name.replace(/["\\]/g, "\\$&")}"`;
  const fence = name.includes("`") ? "~~~" : code.some((line) => /```|~~~/.test(line)) ? fenceOf(after) : "```";
  const prefix = prefixOf(after);
  const added = ["", fence + info, ...code, fence].map((line) => `\n${line ? prefix + line : prefix.trimEnd()}`);
  return { start: at, end: at, text: added.join("") };
}

/** The second block repeats the header, but must not replace the first. */
function breakIn(part: Part): string {
  const { document, start, body, replaces } = part;
  const { text, lines } = document;
  const end = lines.start(lines.lineAt(body?.start ?? start));
  const header = replaces
    ? text.slice(start, replaces.start).trimEnd() + text.slice(replaces.end, end)
    : text.slice(start, end);
  const prefix = prefixOf(part);
  return `${prefix}${fenceOf(part)}\n${prefix.trimEnd()}\n${prefix}${header.replace(/\n[\s>]*\S+\|\n/, "\n")}`;
}

function codeBlocks({ document }: Reading): Range[] {
  const blocks: Range[] = [];
  findFences(document, frontMatterEnd(document.text), (fence) =>
    blocks.push({ start: fence.start, end: endOf(fence) }),
  );
  return blocks;
}

/** A shift stays as it is. Entangled has no escapes. */
function spellLine(items: readonly LineItem[], rules: ReferenceRules, isName: (name: string) => boolean): string {
  if (rules === "entangled" || rules === "none")
    return items.map((item) => (typeof item === "string" ? item : item.reference)).join("");
  return withEscapes(
    items,
    false,
    (inner, isFirst) => !isFirst && /^=? [^<]/.test(inner) && inner.endsWith(" ") && !isName(inner),
  );
}

/** Makes the fence longer than any line that would close it. */
function makeRoom({ document: { text, lines }, start }: Part, after: number, added: readonly string[]): TextEdit[] {
  const mark = text[start] as string;
  const runIn = (line: string, before: string): string =>
    new RegExp(`^${before}(${mark}{3,})[ \\t]*$`).exec(line)?.[1] ?? "";
  const suspects = added.filter((line) => line.includes(mark.repeat(3)));
  const length = suspects.reduce((most, line) => Math.max(most, runIn(line, "[ \\t]*").length + 1), 0);
  let opener = start;
  while (text[opener] === mark) opener++;
  if (length <= opener - start) return [];
  const closingLine = text.slice(lines.start(after), lines.end(after));
  const closer = runIn(closingLine, "[ \\t>]*");
  const end = lines.start(after) + closingLine.trimEnd().length;
  const closing =
    closer === "" || closer.length >= length ? [] : [{ start: end, end, text: mark.repeat(length - closer.length) }];
  return [{ start: opener, end: opener, text: mark.repeat(length - (opener - start)) }, ...closing];
}

export const MARKDOWN: Syntax = {
  name: "markdown",
  extensions: [".md", ".markdown"],
  otherExtensions: [".mdx", ".qmd", ".Rmd"],
  read: readMarkdown,
  readWhileTyping,
  codeBlocks,
  newChunk,
  breakIn,
  blockEnd,
  spellLine,
  makeRoom,
};
