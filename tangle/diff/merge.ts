import { landmarksIn } from "./landmarks.js";
import { firstIndex, type Hunk, hunksBetween } from "./sequences.js";

/** Lines that both sides changed in different ways: where they start in each, from 0, and what each has there. */
export interface Clash {
  readonly ourLine: number;
  readonly theirLine: number;
  readonly ours: string;
  readonly theirs: string;
  /** One side changed these lines, and the other moved the code around them. */
  readonly isAdrift?: true;
}

/** A change that one side made to the base. */
interface Change extends Hunk {
  /** 0 for ours, 1 for theirs. */
  readonly side: number;
  /** The other side moved code here, so the lines that look the same there may belong to other code. */
  readonly isAdrift?: boolean;
}

type Resolver = (base: string, ours: string, theirs: string, starts: number[], isAdrift: boolean) => string | undefined;

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const wordsOf = (text: string): string[] => text.match(/[$\p{ID_Continue}]+|[ \t]+|./gsu) ?? [];

function changesOf(base: string[], sides: string[][]): Change[] {
  return sides.flatMap((items, side) => hunksBetween(base, items).map((hunk) => ({ ...hunk, side })));
}

/** The lines of the base that a side took out in one place and put in at another, each with the change that took it out. */
function movedLines(
  landmarks: ReadonlyMap<string, number>,
  lines: string[],
  changes: readonly Change[],
): Map<number, Change> {
  const removedBy = new Map<number, Change>();
  for (const change of changes)
    for (let line = change.oldStart; line < change.oldEnd; line++) removedBy.set(line, change);
  const moved = new Map<number, Change>();
  for (const change of changes)
    for (const added of lines.slice(change.newStart, change.newEnd)) {
      const line = landmarks.get(added.trim()) ?? -1;
      const removal = removedBy.get(line);
      if (removal && removal !== change) moved.set(line, removal);
    }
  return moved;
}

/**
 * The changes to lines. Where one side has moved a function, a diff may pair its lines with their twins in another
 * function. So a change by the other side is adrift if a landmark next to it has moved, unless it has a landmark of its
 * own and nothing has taken the place of the one that moved.
 */
function changesOfLines(base: string[], sides: string[][]): Change[] {
  const changes = changesOf(base, sides);
  const landmarks = landmarksIn(base);
  const marked = [...landmarks.values()];
  const moved = sides.map((lines, side) =>
    movedLines(
      landmarks,
      lines,
      changes.filter((one) => one.side === side),
    ),
  );
  const landmarkFrom = (line: number): number => firstIndex(marked.length, (at) => (marked[at] as number) >= line);
  return changes.map((change) => {
    const [first, next] = [landmarkFrom(change.oldStart), landmarkFrom(change.oldEnd)];
    const isAdrift = [marked[first - 1], marked[next]].some((line = -1) => {
      const removal = moved[change.side]?.has(line) ? undefined : moved[1 - change.side]?.get(line);
      return removal !== undefined && (first === next || removal.newStart < removal.newEnd);
    });
    return { ...change, isAdrift };
  });
}

/** `touchingClash` makes changes that only touch count as overlapping. Undefined if `resolve` gives up. */
function mergeItems(
  base: string[],
  sides: [string[], string[]],
  unsorted: readonly Change[],
  touchingClash: boolean,
  resolve: Resolver,
): string | undefined {
  const changes = unsorted.toSorted((a, b) => a.oldStart - b.oldStart || a.oldEnd - b.oldEnd);
  const isInsertion = ({ oldStart, oldEnd }: Hunk): boolean => oldStart === oldEnd;
  const shifts = [0, 0];
  let [merged, done] = ["", 0];
  for (let index = 0; index < changes.length; ) {
    const start = (changes[index] as Hunk).oldStart;
    const starts = shifts.map((shift) => start + shift);
    let [end, isAdrift] = [start, false];
    for (let last: Hunk | undefined; index < changes.length; index++) {
      const change = changes[index] as Change;
      const touches =
        change.oldStart === end && (touchingClash || (last && (isInsertion(last) || isInsertion(change))));
      if (last && change.oldStart >= end && !touches) break;
      end = Math.max(end, change.oldEnd);
      shifts[change.side] = change.newEnd - change.oldEnd;
      isAdrift ||= change.isAdrift === true;
      last = change;
    }
    const was = base.slice(start, end).join("");
    const [ours, theirs] = sides.map((items, side) =>
      items.slice(starts[side], end + (shifts[side] as number)).join(""),
    ) as [string, string];
    const isPlain = !isAdrift && (ours === theirs || ours === was || theirs === was);
    const result = isPlain ? (ours === was ? theirs : ours) : resolve(was, ours, theirs, starts, isAdrift);
    if (result === undefined) return undefined;
    merged += base.slice(done, start).join("") + result;
    done = end;
  }
  return merged + base.slice(done).join("");
}

/** If both sides made the same change and one also added lines next to it, that one. */
function fullerOf(base: string, ours: string, theirs: string): string | undefined {
  const [shorter, longer] = ours.length < theirs.length ? [ours, theirs] : [theirs, ours];
  const isChange = shorter !== "" && !`\n${base}`.includes(`\n${shorter}`);
  const extra = `\n${longer}`.replace(`\n${shorter}`, "\n");
  const kept = new Set(linesOf(base));
  return isChange &&
    extra.length <= longer.length &&
    !linesOf(extra.slice(1)).some((line) => /\S/.test(line) && kept.has(line))
    ? longer
    : undefined;
}

function mergeWords(base: string, ours: string, theirs: string): string | undefined {
  const words = wordsOf(base);
  const sides: [string[], string[]] = [wordsOf(ours), wordsOf(theirs)];
  return mergeItems(words, sides, changesOf(words, sides), true, () => undefined);
}

/** Merges two changed copies of a text by lines and, where both changed the same lines, by words. */
export function mergeTexts(base: string, ours: string, theirs: string): { text: string; clashes: Clash[] } {
  if (ours === base || ours === theirs || theirs === base)
    return { text: theirs === base ? ours : theirs, clashes: [] };
  const clashes: Clash[] = [];
  const lines = linesOf(base);
  const sides: [string[], string[]] = [linesOf(ours), linesOf(theirs)];
  const resolve: Resolver = (was, mine, other, [ourLine = 0, theirLine = 0], isAdrift) => {
    const merged = isAdrift ? undefined : (fullerOf(was, mine, other) ?? mergeWords(was, mine, other));
    if (merged === undefined)
      clashes.push({ ourLine, theirLine, ours: mine, theirs: other, ...(isAdrift && { isAdrift }) });
    return merged ?? other;
  };
  return { text: mergeItems(lines, sides, changesOfLines(lines, sides), false, resolve) as string, clashes };
}

/** How many words were removed and added to make one text of the other. White space does not count. */
export function distanceBetween(older: string, newer: string): number {
  const [was, is] = [linesOf(older), linesOf(newer)];
  const wordsIn = (lines: string[]): string[] => wordsOf(lines.join("")).filter((word) => /\S/.test(word));
  return hunksBetween(was, is)
    .flatMap((hunk) =>
      hunksBetween(wordsIn(was.slice(hunk.oldStart, hunk.oldEnd)), wordsIn(is.slice(hunk.newStart, hunk.newEnd))),
    )
    .reduce((sum, { oldStart, oldEnd, newStart, newEnd }) => sum + oldEnd - oldStart + newEnd - newStart, 0);
}
