// Prettier formats the prose of a Markdown document without ever seeing the text that litmap gives a meaning.

import type { Document, TextEdit } from "../../../tangle/document.js";
import { applyEdits } from "../../../tangle/mapping/apply.js";
import { endOf, type Part, prefixOf } from "../../../tangle/part.js";
import { proseOf } from "../../../tangle/prose-names.js";
import type { Reading } from "../../../tangle/syntax.js";
import { memoized } from "../../platform/lists.js";
import { CHUNK_MENTION, type ExactBlock, exactBlocksOf, keepingMeaning, meaningOf } from "./guard.js";

/** The first of the characters that stand in for mentions. They are for private use, and one column wide. */
const FIRST_STAND_IN = 0xe100;
const MAX_STAND_INS = 6000;

const rangeMarksOf = memoized(({ text }: Document) => [
  ...text.matchAll(/^<!--\s*prettier-ignore-(start|end)\s*-->/gm),
]);

/** Whether `<!-- prettier-ignore -->` stands above a part, or the part lies in a range that is ignored. */
export function isIgnored({ document, start }: Part): boolean {
  const { text, lines } = document;
  let line = lines.lineAt(start) - 1;
  const textOf = (): string => text.slice(lines.start(line), lines.end(line));
  while (line >= 0 && /^[\s>]*$/.test(textOf())) line--;
  if (line >= 0 && /<!--\s*prettier-ignore\s*-->\s*$/.test(textOf())) return true;
  return rangeMarksOf(document).findLast(({ index }) => index < start)?.[1] === "start";
}

/** Whether a text has anything that Prettier could harm. */
export function hasMeaning(reading: Reading): boolean {
  return reading.parts.count > 0 || exactBlocksOf(reading).length > 0;
}

/** Each mention of a chunk gets a stand-in of its own length, so that lines and tables are laid out around it. */
function hiddenMentions(reading: Reading, standIns: Map<string, string>): TextEdit[] {
  const { text } = reading.document;
  if (/[\ue100-\uf8ff]/.test(text) || reading.parts.count === 0) return [];
  return proseOf(reading).flatMap((range) =>
    [...text.slice(range.start, range.end).matchAll(CHUNK_MENTION)].flatMap(({ 0: written, index }) => {
      if (standIns.size === MAX_STAND_INS || /[`|$]|[^\x20-\x7e]/.test(written)) return [];
      const standIn =
        standIns.get(written) ?? String.fromCharCode(FIRST_STAND_IN + standIns.size).repeat(written.length);
      standIns.set(written, standIn);
      return { start: range.start + index, end: range.start + index + written.length, text: standIn };
    }),
  );
}

/** Formats the text around the chunks. A change that would alter what the document means is left out. */
export async function formatProse(
  reading: Reading,
  format: (text: string) => Promise<string>,
  read: (text: string) => Reading,
): Promise<string> {
  const { document } = reading;
  const { text, lines } = document;
  const blocks = exactBlocksOf(reading);
  let token = "litmap-chunk-";
  while (text.includes(token)) token += "x";
  const marksOf = (header: string): string => /^(?:`+|~+)/.exec(header)?.[0] ?? "";
  const hidden = blocks.map(({ fence, header }, index): TextEdit => {
    const standIn = `${marksOf(header)}${token}\n${prefixOf({ document, start: fence.start })}${token}${index}`;
    return { start: fence.start, end: lines.end(lines.lineAt(endOf(fence))), text: standIn };
  });
  const mentions = new Map<string, string>();
  const edits = [...hidden, ...hiddenMentions(reading, mentions)].sort((a, b) => a.start - b.start);
  let formatted = await format(applyEdits(text, edits));
  for (const [written, standIn] of mentions) formatted = formatted.replaceAll(standIn, () => written);
  const standIns = new RegExp(`(?:\`{3,}|~{3,})${token}\\n(.*)${token}(\\d+)\\n(.*?)(?:\`{3,}|~{3,})`, "g");
  const result = formatted.replace(standIns, (_, prefix: string, index: string, closing: string) => {
    const { header, lines: code } = blocks[Number(index)] as ExactBlock;
    const body = code.map((line) => (line === "" ? prefix.trimEnd() : prefix + line));
    return [header, ...body, closing + marksOf(header)].join("\n");
  });
  return keepingMeaning(text, result, (some) => (some.includes(token) ? undefined : meaningOf(read(some))));
}
