import type { Range, TextEdit } from "../document.js";
import { endOf, type Part, prefixOf } from "../part.js";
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

export const MARKDOWN: Syntax = {
  name: "markdown",
  extensions: [".md", ".markdown"],
  read: readMarkdown,
  readWhileTyping,
  codeBlocks,
  newChunk,
  endsPart: (line) => /^\s*(?:```|~~~)/.test(line),
};
