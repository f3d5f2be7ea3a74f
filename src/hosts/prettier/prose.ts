// Prettier formats the prose of a Markdown document without ever seeing a chunk.

import type { Document, TextEdit } from "../../../tangle/document.js";
import { applyEdits } from "../../../tangle/mapping/apply.js";
import { findFences } from "../../../tangle/markdown/fences.js";
import type { Fence } from "../../../tangle/markdown/open-fence.js";
import { endOf, type Part, prefixOf } from "../../../tangle/part.js";
import type { Reading } from "../../../tangle/syntax.js";
import { memoized } from "../../platform/lists.js";

/** A chunk's block, without the marks of the lists and quotes around it. */
interface Block {
  readonly fence: Fence;
  readonly part: Part;
  readonly header: string;
  readonly lines: readonly string[];
}

function chunkBlocksOf({ document, parts }: Reading): Block[] {
  const { text, lines } = document;
  const byLine = new Map([...parts].map((part) => [lines.lineAt(part.start), part]));
  const blocks: Block[] = [];
  findFences(document, 0, (fence) => {
    const part = byLine.get(lines.lineAt(fence.start));
    if (part === undefined) return;
    const runs: string[] = [];
    for (let run = fence.body; run; run = run.next) runs.push(" ".repeat(run.pad) + text.slice(run.start, run.end));
    const header = text.slice(fence.start, lines.end(lines.lineAt(fence.start))).trimEnd();
    blocks.push({ fence, part, header, lines: runs.flatMap((run) => run.split("\n")) });
  });
  return blocks;
}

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

/** Formats the text around the chunks. Undefined if they would not all be read as before. */
export async function formatProse(
  reading: Reading,
  format: (text: string) => Promise<string>,
  read: (text: string) => Reading,
): Promise<string | undefined> {
  const { document } = reading;
  const { text, lines } = document;
  const blocks = chunkBlocksOf(reading);
  if (blocks.length !== reading.parts.count) return undefined;
  let token = "litmap-chunk-";
  while (text.includes(token)) token += "x";
  const marksOf = (header: string): string => /^(?:`+|~+)/.exec(header)?.[0] ?? "";
  const hidden = blocks.map(({ fence, part, header }, index): TextEdit => {
    const standIn = `${marksOf(header)}${token}\n${prefixOf(part)}${token}${index}`;
    return { start: fence.start, end: lines.end(lines.lineAt(endOf(fence))), text: standIn };
  });
  const formatted = await format(applyEdits(text, hidden));
  const standIns = new RegExp(`(?:\`{3,}|~{3,})${token}\\n(.*)${token}(\\d+)\\n(.*?)(?:\`{3,}|~{3,})`, "g");
  const result = formatted.replace(standIns, (_, prefix: string, index: string, closing: string) => {
    const { header, lines: code } = blocks[Number(index)] as Block;
    const body = code.map((line) => (line === "" ? prefix.trimEnd() : prefix + line));
    return [header, ...body, closing + marksOf(header)].join("\n");
  });
  const contentOf = (some: readonly Block[]): string => JSON.stringify(some.map((one) => [one.header, one.lines]));
  return !result.includes(token) && contentOf(chunkBlocksOf(read(result))) === contentOf(blocks) ? result : undefined;
}
