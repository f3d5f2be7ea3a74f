import { type Hunk, hunksBetween } from "./sequences.js";

/** Lines that both sides changed in different ways: where they start in each, from 0, and what each has there. */
export interface Clash {
  readonly ourLine: number;
  readonly theirLine: number;
  readonly ours: string;
  readonly theirs: string;
}

type Resolver = (base: string, ours: string, theirs: string, starts: number[]) => string | undefined;

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const wordsOf = (text: string): string[] => text.match(/[$\p{ID_Continue}]+|[ \t]+|./gsu) ?? [];

/** `touchingClash` makes changes that only touch count as overlapping. Undefined if `resolve` gives up. */
function mergeItems(
  base: string[],
  sides: [string[], string[]],
  touchingClash: boolean,
  resolve: Resolver,
): string | undefined {
  const changes = sides
    .flatMap((items, side) => hunksBetween(base, items).map((hunk) => ({ ...hunk, side })))
    .sort((a, b) => a.oldStart - b.oldStart || a.oldEnd - b.oldEnd);
  const isInsertion = ({ oldStart, oldEnd }: Hunk): boolean => oldStart === oldEnd;
  const shifts = [0, 0];
  let [merged, done] = ["", 0];
  for (let index = 0; index < changes.length; ) {
    const start = (changes[index] as Hunk).oldStart;
    const starts = shifts.map((shift) => start + shift);
    let end = start;
    for (let last: Hunk | undefined; index < changes.length; index++) {
      const change = changes[index] as (typeof changes)[number];
      const touches =
        change.oldStart === end && (touchingClash || (last && (isInsertion(last) || isInsertion(change))));
      if (last && change.oldStart >= end && !touches) break;
      end = Math.max(end, change.oldEnd);
      shifts[change.side] = change.newEnd - change.oldEnd;
      last = change;
    }
    const was = base.slice(start, end).join("");
    const [ours, theirs] = sides.map((items, side) =>
      items.slice(starts[side], end + (shifts[side] as number)).join(""),
    ) as [string, string];
    const result =
      ours === was || ours === theirs ? theirs : theirs === was ? ours : resolve(was, ours, theirs, starts);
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

/** Merges two changed copies of a text by lines and, where both changed the same lines, by words. */
export function mergeTexts(base: string, ours: string, theirs: string): { text: string; clashes: Clash[] } {
  if (ours === base || ours === theirs || theirs === base)
    return { text: theirs === base ? ours : theirs, clashes: [] };
  const clashes: Clash[] = [];
  const text = mergeItems(
    linesOf(base),
    [linesOf(ours), linesOf(theirs)],
    false,
    (was, mine, other, [ourLine = 0, theirLine = 0]) => {
      const merged =
        fullerOf(was, mine, other) ?? mergeItems(wordsOf(was), [wordsOf(mine), wordsOf(other)], true, () => undefined);
      if (merged === undefined) clashes.push({ ourLine, theirLine, ours: mine, theirs: other });
      return merged ?? other;
    },
  );
  return { text: text as string, clashes };
}
