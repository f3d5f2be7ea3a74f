import type { Pairs } from "./sequences.js";

/** The most pairs that a change is moved across. */
const REACH = 24;

export interface SlideGuide {
  /** Whether a chunk starts or ends just before an old item. */
  isEdge(index: number): boolean;
  /** Whether two equal items are likely to be the same one. */
  isLikely(oldIndex: number, newIndex: number): boolean;
  /** Told of each pair, in order, before the changes after it are looked at. */
  see(oldIndex: number, newIndex: number): void;
}

/**
 * Where items repeat, as `}` does, an insertion or a deletion could have happened in several places. This moves each
 * to the likeliest, and among equals to the edges of chunks.
 */
export function slideChanges(
  { a, b }: Pairs,
  older: readonly string[],
  newer: readonly string[],
  guide: SlideGuide,
): void {
  const skipped = (side: number[], items: readonly string[], pair: number): number =>
    (side[pair] ?? items.length) - (side[pair - 1] ?? -1) - 1;
  const isTight = (pair: number): boolean => skipped(a, older, pair) === 0 && skipped(b, newer, pair) === 0;
  for (let gap = 0; gap <= a.length; gap++) {
    if (gap > 0) guide.see(a[gap - 1] as number, b[gap - 1] as number);
    const [deleted, inserted] = [skipped(a, older, gap), skipped(b, newer, gap)];
    if ((deleted === 0) === (inserted === 0)) continue;
    const [side, items, size] = deleted > 0 ? [a, older, deleted] : [b, newer, inserted];
    const repeats = (pair: number, shift: number): boolean =>
      side[pair] !== undefined && items[side[pair]] === items[side[pair] + shift];
    let [top, bottom] = [gap, gap];
    while (gap - top < REACH && repeats(top - 1, size) && (top === gap || isTight(top))) top--;
    while (bottom - gap < REACH && repeats(bottom, -size) && (bottom === gap || isTight(bottom))) bottom++;
    if (top === bottom) continue;

    const shiftOf = (pair: number, to: number): number => (pair < gap ? Number(pair >= to) : -Number(pair < to)) * size;
    const scoreOf = (to: number): number => {
      let score = to === gap ? 1 : 0;
      for (let pair = top; pair < bottom; pair++) {
        const [oldShift, newShift] = deleted > 0 ? [shiftOf(pair, to), 0] : [0, shiftOf(pair, to)];
        if (guide.isLikely((a[pair] as number) + oldShift, (b[pair] as number) + newShift)) score += 6;
      }
      const start = (a[gap - 1] ?? -1) + 1 + to - gap;
      return score + 2 * (Number(guide.isEdge(start)) + Number(deleted > 0 && guide.isEdge(start + deleted)));
    };
    const scores = Array.from({ length: bottom - top + 1 }, (_, at) => scoreOf(top + at));
    const best = top + scores.indexOf(Math.max(...scores));
    for (let pair = top; pair < bottom; pair++) side[pair] = (side[pair] as number) + shiftOf(pair, best);
  }
}
