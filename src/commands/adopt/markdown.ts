// The Markdown that tangles to some files.

import path from "node:path";
import { MARKDOWN } from "../../../tangle/markdown/syntax.js";
import { isScript } from "../../../tangle/script/kind.js";
import type { Dialect } from "../../../tangle/syntax.js";
import { declarationsOf } from "./declarations.js";

export interface AdoptedFile {
  /** As the document names it, with forward slashes. */
  readonly path: string;
  /** From the root. It keeps the names of this file's chunks apart from all others. */
  readonly key: string;
  /** With LF line ends, the last line's too. */
  readonly text: string;
  readonly mode: number | undefined;
}

function attribute(key: string, value: string): string {
  return `${key}=${/^[\w./:@+-]+$/.test(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`}`;
}

function codeSpan(text: string): string {
  const ticks = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return text.includes("`") ? `${ticks} ${text} ${ticks}` : ticks + text + ticks;
}

function block(info: string, lines: readonly string[]): string {
  const mark = info.includes("`") ? "~" : "`";
  const longest = lines.reduce(
    (most, line) => Math.max(most, new RegExp(`^\\s*(${mark}*)`).exec(line)?.[1]?.length ?? 0),
    2,
  );
  const fence = mark.repeat(longest + 1);
  return [fence + info, ...lines, fence].join("\n");
}

function sectionOf(file: AdoptedFile, level: string, dialect: Dialect): string[] {
  const language = /^\w+$/.exec(path.posix.extname(file.path).slice(1))?.[0] ?? "text";
  const info = (...attributes: string[]): string =>
    dialect ? `{.${language} ${attributes.join(" ")}}` : [language, ...attributes].join(" ");
  const rules = dialect ?? "markdown";
  const lines = file.text
    .split("\n")
    .slice(0, -1)
    .map((line) => MARKDOWN.spellLine([line], rules, () => false));
  const outline: string[][] = [];
  const parts: string[] = [];
  const taken = new Set<string>();
  let done = 0;
  for (const { name, first, last } of isScript(file.path) ? declarationsOf(file.path, file.text) : []) {
    // Only these characters make a reference in Entangled.
    const stem = `${file.key}:${name}`.replace(/[^\p{L}\p{N}_:/.-]+/gu, "_");
    let chunk = stem;
    for (let count = 2; taken.has(chunk); count++) chunk = `${stem}-${count}`;
    taken.add(chunk);
    outline.push(lines.slice(done, first), [`<<${chunk}>>`]);
    parts.push(
      `${level}# ${codeSpan(name)}`,
      block(info(dialect ? `#${chunk}` : attribute("name", chunk)), lines.slice(first, last)),
    );
    done = last;
  }
  const mode = file.mode === undefined ? [] : [`mode=${file.mode.toString(8)}`];
  return [
    `${level} ${codeSpan(file.path)}`,
    block(info(attribute("file", file.path), ...mode), [...outline, lines.slice(done)].flat()),
    ...parts,
  ];
}

export function markdownOf(title: string, files: readonly AdoptedFile[], dialect: Dialect): string {
  const blocks = files.length === 1 ? [] : [`# ${title}`];
  return `${[...blocks, ...files.flatMap((file) => sectionOf(file, blocks.length > 0 ? "##" : "#", dialect))].join("\n\n")}\n`;
}
