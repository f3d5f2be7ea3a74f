import { type Hunk, hunksBetween } from "../../../tangle/diff/sequences.js";
import type { Document } from "../../../tangle/document.js";
import { showPath, withForwardSlashes } from "../../platform/paths.js";

const CONTEXT = 3;

/** The change to a document as a unified diff. */
export function unifiedDiff(before: Document, after: Document): string[] {
  const [was, is] = [before, after].map(({ text }) => text.replace(/\n$/, "").split("\n")) as [string[], string[]];
  const groups: Hunk[][] = [];
  for (const hunk of hunksBetween(was, is)) {
    const group = groups.at(-1);
    if (group && hunk.oldStart - (group.at(-1) as Hunk).oldEnd <= 2 * CONTEXT) group.push(hunk);
    else groups.push([hunk]);
  }
  const signed = (sign: string, lines: readonly string[], start: number, end: number): string[] =>
    lines.slice(start, end).map((line) => sign + line);
  const name = withForwardSlashes(showPath(before.path));
  const blocks = groups.flatMap((group) => {
    const [first, last] = [group[0], group.at(-1)] as [Hunk, Hunk];
    const [lead, trail] = [Math.min(CONTEXT, first.oldStart), Math.min(CONTEXT, was.length - last.oldEnd)];
    const range = (start: number, end: number): string => `${start - lead + 1},${end - start + lead + trail}`;
    const lines = group.flatMap(({ oldStart, oldEnd, newStart, newEnd }, index) => [
      ...signed(" ", was, group[index - 1]?.oldEnd ?? oldStart - lead, oldStart),
      ...signed("-", was, oldStart, oldEnd),
      ...signed("+", is, newStart, newEnd),
    ]);
    return [
      `@@ -${range(first.oldStart, last.oldEnd)} +${range(first.newStart, last.newEnd)} @@`,
      ...lines,
      ...signed(" ", was, last.oldEnd, last.oldEnd + trail),
    ];
  });
  return [`--- ${name}`, `+++ ${name}`, ...blocks];
}
