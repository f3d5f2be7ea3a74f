// The one guard behind the formatting of prose: a document must give the same program, tests and mentions afterwards.

import { hunksBetween } from "../../../tangle/diff/sequences.js";
import { namesChunk, readFenceHeader } from "../../../tangle/markdown/attributes.js";
import { findFences } from "../../../tangle/markdown/fences.js";
import type { Fence } from "../../../tangle/markdown/open-fence.js";
import { namesInProse, proseOf } from "../../../tangle/prose-names.js";
import type { Reading } from "../../../tangle/syntax.js";

export const CHUNK_MENTION = /<<(?![<\s])(?:(?!<<|>>).){1,200}>>/g;
/** CommonMark has no such fence, but MkDocs has, in an admonition or a tab. */
const INDENTED_FENCE =
  /^(?:!!!|\?\?\?|===).*\n(?:[ \t]*\n| {4}.*\n?)*?( {4,})(`{3,}|~{3,}).*\n(?:(?: {4}.*)?\n)*?\1\2/gm;

/** A block whose every character counts, without the marks of the lists and quotes around it. */
export interface ExactBlock {
  readonly fence: Fence;
  readonly header: string;
  readonly lines: readonly string[];
}

/** Chunks, tests, quotations, and what a test prints. */
export function exactBlocksOf({ document }: Reading): ExactBlock[] {
  const { text, lines } = document;
  const blocks: ExactBlock[] = [];
  findFences(document, 0, (fence) => {
    const { attributes } = readFenceHeader(text, fence.infoStart, fence.end, fence.body);
    const isExact = attributes.some(({ key, value }) => key === (value === undefined ? "output" : "source"));
    if (!isExact && !namesChunk(attributes)) return;
    const runs: string[] = [];
    for (let run = fence.body; run; run = run.next) runs.push(" ".repeat(run.pad) + text.slice(run.start, run.end));
    const header = text.slice(fence.start, lines.end(lines.lineAt(fence.start))).trimEnd();
    blocks.push({ fence, header, lines: runs.flatMap((run) => run.split("\n")) });
  });
  return blocks;
}

/** Equal for two texts of a document if litmap reads the same from both. */
export function meaningOf(reading: Reading): string {
  const { text } = reading.document;
  const prose = reading.parts.count > 0 ? proseOf(reading) : [];
  return JSON.stringify([
    exactBlocksOf(reading).map(({ header, lines }) => [header, lines]),
    reading.markers?.map(({ name }) => name),
    namesInProse(reading).flatMap(({ text: name, isMention }) => (isMention ? name : [])),
    prose.flatMap(({ start, end }) => text.slice(start, end).match(CHUNK_MENTION) ?? []),
    Array.from(text.matchAll(INDENTED_FENCE), ([block]) => block.replace(/\n\s*\n/g, "\n")),
  ]);
}

/** `after`, without the changes to paragraphs that alter the meaning. */
export function keepingMeaning(before: string, after: string, meaning: (text: string) => string | undefined): string {
  const wanted = meaning(before);
  if (meaning(after) === wanted) return after;
  const [was, is] = [before, after].map((text) => text.split(/(?<=\n\n)(?!\n)/)) as [string[], string[]];
  const hunks = hunksBetween(was, is).flatMap((hunk) => {
    const { oldStart, oldEnd, newStart, newEnd } = hunk;
    const isPaired = oldEnd - oldStart === newEnd - newStart;
    const pairOf = (_: unknown, at: number): typeof hunk => ({
      oldStart: oldStart + at,
      oldEnd: oldStart + at + 1,
      newStart: newStart + at,
      newEnd: newStart + at + 1,
    });
    return isPaired ? Array.from({ length: oldEnd - oldStart }, pairOf) : hunk;
  });
  const textWith = (some: typeof hunks): string =>
    some
      .flatMap(({ oldStart, newStart, newEnd }, at) => [
        ...was.slice(some[at - 1]?.oldEnd ?? 0, oldStart),
        ...is.slice(newStart, newEnd),
      ])
      .join("") + was.slice(some.at(-1)?.oldEnd ?? 0).join("");
  let accepted: typeof hunks = [];
  function attempt(some: typeof hunks): void {
    if (meaning(textWith([...accepted, ...some])) === wanted) accepted = [...accepted, ...some];
    else if (some.length > 1)
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)]) attempt(half);
  }
  attempt(hunks);
  return textWith(accepted);
}
