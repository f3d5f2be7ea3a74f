// How a difference between two texts is shown.

import { type Hunk, hunksBetween } from "./sequences.js";

const CONTEXT = 3;
const MAX_EXCERPT_LINES = 12;
const MAX_LINE_LENGTH = 200;

/** Changes that are near each other, with the lines around them. Each line starts with a space, `-` or `+`. */
export interface PatchHunk extends Hunk {
  readonly lines: readonly string[];
}

export function patchBetween(older: string, newer: string): PatchHunk[] {
  const [was, is] = [older, newer].map((text) => (text === "" ? [] : text.replace(/\n$/, "").split("\n"))) as [
    string[],
    string[],
  ];
  const groups: Hunk[][] = [];
  for (const hunk of hunksBetween(was, is)) {
    const group = groups.at(-1);
    if (group && hunk.oldStart - (group.at(-1) as Hunk).oldEnd <= 2 * CONTEXT) group.push(hunk);
    else groups.push([hunk]);
  }
  const signed = (sign: string, lines: readonly string[], start: number, end: number): string[] =>
    lines.slice(start, end).map((line) => sign + line);
  return groups.map((group) => {
    const [first, last] = [group[0], group.at(-1)] as [Hunk, Hunk];
    const [lead, trail] = [Math.min(CONTEXT, first.oldStart), Math.min(CONTEXT, was.length - last.oldEnd)];
    const lines = group.flatMap(({ oldStart, oldEnd, newStart, newEnd }, index) => [
      ...signed(" ", was, group[index - 1]?.oldEnd ?? oldStart - lead, oldStart),
      ...signed("-", was, oldStart, oldEnd),
      ...signed("+", is, newStart, newEnd),
    ]);
    return {
      ...{ oldStart: first.oldStart - lead, oldEnd: last.oldEnd + trail },
      ...{ newStart: first.newStart - lead, newEnd: last.newEnd + trail },
      lines: [...lines, ...signed(" ", was, last.oldEnd, last.oldEnd + trail)],
    };
  });
}

/** A hunk as a unified diff has it. `note` ends its header. */
export function hunkLines({ oldStart, oldEnd, newStart, newEnd, lines }: PatchHunk, note?: string): string[] {
  // An empty range is named by the line before it.
  const range = (start: number, end: number): string => `${start + Number(end > start)},${end - start}`;
  return [`@@ -${range(oldStart, oldEnd)} +${range(newStart, newEnd)} @@${note ? ` ${note}` : ""}`, ...lines];
}

export function unifiedDiff(name: string, older: string, newer: string): string[] {
  return [`--- ${name}`, `+++ ${name}`, ...patchBetween(older, newer).flatMap((hunk) => hunkLines(hunk))];
}

/** One change without context, cut short enough for a note of a diagnostic. */
export function excerptOf(removed: readonly string[], added: readonly string[]): string[] {
  const show = (sign: string, lines: readonly string[]): string[] => [
    ...lines.slice(0, MAX_EXCERPT_LINES).map((line) => `${sign} ${line.slice(0, MAX_LINE_LENGTH)}`),
    ...(lines.length > MAX_EXCERPT_LINES ? [`${sign} … and ${lines.length - MAX_EXCERPT_LINES} more lines`] : []),
  ];
  return [...show("-", removed), ...show("+", added)];
}
