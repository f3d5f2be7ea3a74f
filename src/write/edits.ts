import type { Note } from "../../tangle/diagnostic.js";
import type { Place } from "../../tangle/document.js";
import { Lines } from "../../tangle/lines.js";
import { lineToDocument } from "../../tangle/mapping/positions.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { library } from "../platform/libraries.js";
import { withoutMarkers } from "./ownership.js";

/** Lines `start` up to `start + removed.length` of an older text became `added`. */
interface Hunk {
  readonly start: number;
  readonly removed: string[];
  readonly added: string[];
}

const MAX_HUNKS = 10;
const MAX_HUNK_LINES = 12;
const MAX_LINE_LENGTH = 200;
/** Past this many changed lines, a comparison is slow and tells nobody anything. */
const MAX_EDIT_LENGTH = 2000;

function hunksBetween(older: string, newer: string): Hunk[] | undefined {
  const changes = library("diff").diffArrays(older.split("\n"), newer.split("\n"), { maxEditLength: MAX_EDIT_LENGTH });
  if (changes === undefined) return undefined;
  const hunks: Hunk[] = [];
  let line = 0;
  let open: Hunk | undefined;
  for (const { added, removed, value } of changes) {
    if (added || removed) {
      if (open === undefined) {
        open = { start: line, removed: [], added: [] };
        hunks.push(open);
      }
      (added ? open.added : open.removed).push(...value);
    } else {
      open = undefined;
    }
    if (!added) line += value.length;
  }
  return hunks;
}

/** The line of the newer text that a line of the older one became, or that stands in its place. */
function lineAfter(hunks: readonly Hunk[], line: number): number {
  let shift = 0;
  for (const { start, removed, added } of hunks) {
    if (line < start) break;
    if (line < start + removed.length) return start + shift + Math.min(line - start, Math.max(0, added.length - 1));
    shift += added.length - removed.length;
  }
  return line + shift;
}

function excerptOf({ removed, added }: Hunk): string[] {
  const show = (sign: string, lines: readonly string[]): string[] => [
    ...lines.slice(0, MAX_HUNK_LINES).map((line) => `${sign} ${line.slice(0, MAX_LINE_LENGTH)}`),
    ...(lines.length > MAX_HUNK_LINES ? [`${sign} … and ${lines.length - MAX_HUNK_LINES} more lines`] : []),
  ];
  return [...show("-", removed), ...show("+", added)];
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
  const base = written === undefined ? bare?.text : withoutMarkers(written);
  const edits = base === undefined ? undefined : hunksBetween(base, withoutMarkers(onDisk));
  if (base === undefined || edits === undefined) return [];
  const since = bare && hunksBetween(base, bare.text);
  const lines = Lines.of(bare?.text ?? "");
  const notes = edits.slice(0, MAX_HUNKS).map((hunk): Note => {
    const isAppended = hunk.removed.length === 0 && hunk.start > 0;
    const line = lineAfter(since ?? [], hunk.start - (isAppended ? 1 : 0));
    const place = since && lineToDocument(bare.spans, { start: lines.start(line), end: lines.end(line) });
    const subject = written === undefined ? "the file differs" : "this edit belongs";
    const message = place ? `${subject} ${isAppended ? "after" : "at"} this line:` : "the file has this change:";
    return { message, place: place ?? fallback, excerpt: excerptOf(hunk) };
  });
  const more = edits.length - notes.length;
  return more > 0 ? [...notes, { message: `and ${more} more changes`, place: fallback, excerpt: [] }] : notes;
}
