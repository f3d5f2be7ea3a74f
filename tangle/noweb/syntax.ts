import type { TextEdit } from "../document.js";
import { type LineItem, withEscapes } from "../escapes.js";
import { endOf, type Part } from "../part.js";
import type { Dialect, Syntax } from "../syntax.js";
import { readNoweb } from "./read.js";

/** Right after the part's code, and after its index lines. What ended that code then ends the new chunk. */
function newChunk(after: Part, name: string, _dialect: Dialect, code: readonly string[] = [""]): TextEdit {
  const { text, lines } = after.document;
  const end = lines.end(lines.lineAt(endOf(after)));
  const index = /^(?:\n@ %def .*)*/.exec(text.slice(end, end + 10_000))?.[0] ?? "";
  const at = end + index.length;
  const chunk = `\n<<${name}>>=\n${code.join("\n")}`;
  return { start: at, end: at, text: index ? `${chunk}\n@` : `\n@${chunk}` };
}

function blockEnd(part: Part): number {
  const { text, lines } = part.document;
  const end = lines.end(lines.lineAt(endOf(part)));
  return /^\n@(?:\n|$)/.test(text.slice(end, end + 3)) ? end + 2 : end;
}

/** notangle takes any `<<…>>` for a reference, so shifts are escaped too. */
function spellLine(items: readonly LineItem[]): string {
  const [first, ...rest] = items;
  const isMarked = typeof first === "string" && /^@(?:[\s@]|<<|>>|$)/.test(first);
  return isMarked
    ? `@@${withEscapes([first.slice(1), ...rest], true, () => false)}`
    : withEscapes(items, true, () => false);
}

export const NOWEB: Syntax = {
  name: "noweb",
  extensions: [".nw", ".noweb"],
  otherExtensions: [".Rnw", ".pamphlet"],
  read: (document) => readNoweb(document),
  readWhileTyping: (document) => readNoweb(document),
  codeBlocks: ({ parts }) => Array.from(parts, (part) => ({ start: part.start, end: endOf(part) })),
  newChunk,
  breakIn: ({ document, start, end }) => `@\n\n${document.text.slice(start, end)}\n`,
  blockEnd,
  spellLine,
  makeRoom: () => [],
};
