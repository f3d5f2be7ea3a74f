import type { Range, TextEdit } from "../document.js";
import { type LineItem, withEscapes } from "../escapes.js";
import { endOf, type Part, prefixOf } from "../part.js";
import type { ReferenceRules } from "../references.js";
import type { Dialect, Reading, Syntax } from "../syntax.js";
import { findFences } from "./fences.js";
import { readWhileTyping } from "./half-typed.js";
import { readMarkdown } from "./read.js";

/** After the part's closing fence, in the same list item or quote. Undefined if it has none. */
function newChunk(after: Part, name: string, dialect: Dialect): TextEdit | undefined {
  const { text, lines } = after.document;
  const closer = lines.lineAt(endOf(after)) + 1;
  const at = lines.end(closer);
  if (!/^[\s>]*(?:`{3,}|~{3,})\s*$/.test(text.slice(lines.start(closer), at))) return undefined;
  const language = after.language ?? "ts";
  const info = dialect ? `{.${language} #${name}}` : `${language} name="${name.replace(/["\\]/g, "\\$&")}"`;
  const fence = name.includes("`") ? "~~~" : "```";
  const prefix = prefixOf(after);
  const added = ["", fence + info, "", fence].map((line) => `\n${line ? prefix + line : prefix.trimEnd()}`);
  return { start: at, end: at, text: added.join("") };
}

function codeBlocks({ document }: Reading): Range[] {
  const blocks: Range[] = [];
  findFences(document, 0, (fence) => blocks.push({ start: fence.start, end: endOf(fence) }));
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
  spellLine,
  makeRoom,
};
