import type { Note } from "../../tangle/diagnostic.js";
import { excerptOf } from "../../tangle/diff/print.js";
import { type Hunk, hunksBetween } from "../../tangle/diff/sequences.js";
import type { Place } from "../../tangle/document.js";
import { Lines } from "../../tangle/lines.js";
import { lineToDocument } from "../../tangle/mapping/positions.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { withoutMarkers } from "./ownership.js";

const MAX_HUNKS = 10;

/** The line of the newer text that a line of the older one became, or that stands in its place. */
function lineAfter(hunks: readonly Hunk[], line: number): number {
  let shift = 0;
  for (const { oldStart, oldEnd, newStart, newEnd } of hunks) {
    if (line < oldStart) break;
    if (line < oldEnd) return newStart + Math.min(line - oldStart, Math.max(0, newEnd - newStart - 1));
    shift = newEnd - oldEnd;
  }
  return line + shift;
}

/**
 * Shows how the code on disk differs from what we wrote, each change at the line of the document where it
 * belongs today. `bare` is today's output without markers, if there still is one. Without `written`, the
 * changes are those from `bare`, and may be the document's own.
 */
export function describeEdits(
  onDisk: string,
  written: string | undefined,
  bare: Expansion | undefined,
  fallback: Place,
): Note[] {
  const base = (written === undefined ? bare?.text : withoutMarkers(written))?.split("\n");
  if (base === undefined) return [];
  // Code that is added to the end of a file leaves the map's comment in the middle.
  const isMapComment = (line: string): boolean => line.startsWith("//# sourceMappingURL=") && !base.includes(line);
  const now = withoutMarkers(onDisk)
    .split("\n")
    .filter((line) => !isMapComment(line));
  const edits = hunksBetween(base, now);
  const since = bare && hunksBetween(base, bare.text.split("\n"));
  const lines = Lines.of(bare?.text ?? "");
  const notes = edits.slice(0, MAX_HUNKS).map(({ oldStart, oldEnd, newStart, newEnd }): Note => {
    const isAppended = oldStart === oldEnd && oldStart > 0;
    const line = lineAfter(since ?? [], oldStart - (isAppended ? 1 : 0));
    const place = since && lineToDocument(bare.spans, { start: lines.start(line), end: lines.end(line) });
    const subject = written === undefined ? "the file differs" : "this edit belongs";
    const message = place ? `${subject} ${isAppended ? "after" : "at"} this line:` : "the file has this change:";
    return {
      message,
      place: place ?? fallback,
      excerpt: excerptOf(base.slice(oldStart, oldEnd), now.slice(newStart, newEnd)),
    };
  });
  const more = edits.length - notes.length;
  return more > 0 ? [...notes, { message: `and ${more} more changes`, place: fallback, excerpt: [] }] : notes;
}
