import { diffArrays } from "diff";

/** The items that two sequences have in common: `a[i]` in the first is `b[i]` in the second. Both lists rise. */
export interface Pairs {
  readonly a: number[];
  readonly b: number[];
}

/** Myers' algorithm is quadratic in the number of differences, so it gets no more than these at once. */
const MAX_DIFFERENCES = 160;
const MAX_DEPTH = 6;
const WINDOW = 64;

/** The longest rising series among some numbers, as indexes. */
function longestRising(numbers: readonly number[]): number[] {
  const tails: number[] = [];
  const previous = numbers.map((number, index) => {
    const length = firstIndex(tails.length, (at) => (numbers[tails[at] as number] as number) >= number);
    tails[length] = index;
    return tails[length - 1];
  });
  const series: number[] = [];
  for (let index = tails.at(-1); index !== undefined; index = previous[index]) series.push(index);
  return series.reverse();
}

/** The first index below `count` that passes a test which all later ones pass too, or `count`. */
export function firstIndex(count: number, test: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Works on lists of indexes into the two sequences. */
class Matcher {
  readonly pairs: Pairs = { a: [], b: [] };
  readonly #a: readonly string[];
  readonly #b: readonly string[];

  constructor(a: readonly string[], b: readonly string[]) {
    this.#a = a;
    this.#b = b;
  }

  match(a: number[], b: number[], depth: number): void {
    const shorter = Math.min(a.length, b.length);
    let [head, tail] = [0, 0];
    while (head < shorter && this.#isSame(a[head], b[head])) head++;
    while (head + tail < shorter && this.#isSame(a.at(-1 - tail), b.at(-1 - tail))) tail++;
    for (let at = 0; at < head; at++) this.#add(a[at], b[at]);
    if (head + tail < shorter) this.#matchMiddle(a.slice(head, a.length - tail), b.slice(head, b.length - tail), depth);
    for (let at = -tail; at < 0; at++) this.#add(a.at(at), b.at(at));
  }

  #matchMiddle(allA: number[], allB: number[], depth: number): void {
    // By item, where it stands on one side, or -1 if it stands there more than once.
    const placesIn = (items: readonly string[], indexes: readonly number[]): Map<string | undefined, number> => {
      const places = new Map<string | undefined, number>();
      for (const index of indexes) places.set(items[index], places.has(items[index]) ? -1 : index);
      return places;
    };
    const [inA, inB] = [placesIn(this.#a, allA), placesIn(this.#b, allB)];
    const a = allA.filter((index) => inB.has(this.#a[index]));
    const b = allB.filter((index) => inA.has(this.#b[index]));
    if (a.length === 0 || this.#myers(a, b, Infinity)) return;
    const partnerOf = (index: number): number => inB.get(this.#a[index]) as number;
    const unique =
      depth < MAX_DEPTH ? a.filter((index) => inA.get(this.#a[index]) === index && partnerOf(index) >= 0) : [];
    if (unique.length === 0) this.#matchByWindows(a, b);
    else
      this.#matchAround(
        a,
        b,
        longestRising(unique.map(partnerOf)).map((at) => unique[at] as number),
        partnerOf,
        depth,
      );
  }

  /** Pairs items that stand once on each side, and then what lies between them. */
  #matchAround(a: number[], b: number[], anchors: number[], partnerOf: (index: number) => number, depth: number): void {
    let [fromA, fromB] = [0, 0];
    for (const anchor of anchors) {
      const [toA, toB] = [a.indexOf(anchor, fromA), b.indexOf(partnerOf(anchor), fromB)];
      if (toA > fromA && toB > fromB) this.match(a.slice(fromA, toA), b.slice(fromB, toB), depth + 1);
      this.#add(anchor, partnerOf(anchor));
      [fromA, fromB] = [toA + 1, toB + 1];
    }
    this.match(a.slice(fromA), b.slice(fromB), depth + 1);
  }

  /** For text that repeats itself and differs throughout: looks only a little ahead. */
  #matchByWindows(a: number[], b: number[]): void {
    for (let [atA, atB] = [0, 0]; atA < a.length && atB < b.length; ) {
      const count = this.pairs.a.length;
      this.#myers(a.slice(atA, atA + WINDOW), b.slice(atB, atB + WINDOW), WINDOW / 2);
      if (this.pairs.a.length === count) [atA, atB] = [atA + WINDOW, atB + WINDOW];
      else
        [atA, atB] = [
          a.indexOf(this.pairs.a.at(-1) as number, atA) + 1,
          b.indexOf(this.pairs.b.at(-1) as number, atB) + 1,
        ];
    }
  }

  /** Adds up to `most` pairs. False if there are too many differences. */
  #myers(a: number[], b: number[], most: number): boolean {
    if (Math.abs(a.length - b.length) > MAX_DIFFERENCES) return false;
    const comparator = (left: number, right: number): boolean => this.#a[left] === this.#b[right];
    const changes = diffArrays(a, b, { comparator, maxEditLength: MAX_DIFFERENCES });
    let [atA, atB, left] = [0, 0, most];
    for (const { added, removed, count } of changes ?? []) {
      for (let at = 0; !added && !removed && at < count && left-- > 0; at++) this.#add(a[atA + at], b[atB + at]);
      if (!added) atA += count;
      if (!removed) atB += count;
    }
    return changes !== undefined;
  }

  #isSame(a: number | undefined, b: number | undefined): boolean {
    return this.#a[a as number] === this.#b[b as number];
  }

  #add(a: number | undefined, b: number | undefined): void {
    this.pairs.a.push(a as number);
    this.pairs.b.push(b as number);
  }
}

/** Pairs up equal items, in order, in time that grows nearly linearly. With few differences, it pairs the most that can be. */
export function matchSequences(a: readonly string[], b: readonly string[]): Pairs {
  const matcher = new Matcher(a, b);
  matcher.match([...a.keys()], [...b.keys()], 0);
  return matcher.pairs;
}

/** The items from `oldStart` up to `oldEnd` became those from `newStart` up to `newEnd`. */
export interface Hunk {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

export function hunksBetween(older: readonly string[], newer: readonly string[]): Hunk[] {
  const { a, b } = matchSequences(older, newer);
  const hunks: Hunk[] = [];
  for (let pair = 0; pair <= a.length; pair++) {
    const [oldStart, newStart] = [(a[pair - 1] ?? -1) + 1, (b[pair - 1] ?? -1) + 1];
    const [oldEnd, newEnd] = [a[pair] ?? older.length, b[pair] ?? newer.length];
    if (oldStart < oldEnd || newStart < newEnd) hunks.push({ oldStart, oldEnd, newStart, newEnd });
  }
  return hunks;
}
