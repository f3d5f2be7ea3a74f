// Ways to find what two texts have in common within a region, from the coarsest to the finest.

import { TOKEN } from "../characters.js";
import { firstIndex, type Hunk, matchSequences, type Pairs } from "./sequences.js";
import { slideChanges } from "./slide.js";

export interface Texts {
  readonly older: string;
  readonly newer: string;
  /** The offsets in the older text at which chunks start or end, rising. */
  readonly edges: readonly number[];
}

/** The lines or the words of a range, each with what it is compared by. */
interface Items {
  readonly keys: string[];
  readonly starts: number[];
  readonly ends: number[];
}

/** A way to match. Each match starts and ends with something that is not white space. */
export type Matching = (texts: Texts, region: Hunk) => Hunk[];

const LINE = /\S(?:[^\n]*\S)?/g;
const FIRST_TO_LAST_WORD = /\w(?:[^\n]*\w)?/g;

function itemsOf(text: string, start: number, end: number, pattern: RegExp, ignored?: RegExp): Items {
  const items: Items = { keys: [], starts: [], ends: [] };
  for (const { 0: item, index } of text.slice(start, end).matchAll(pattern)) {
    items.keys.push(ignored ? item.replace(ignored, "") : item);
    items.starts.push(start + index);
    items.ends.push(start + index + item.length);
  }
  return items;
}

function indentBefore(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return offset - start;
}

function pairItems(
  { older, newer, edges }: Texts,
  region: Hunk,
  pattern: RegExp,
  ignored?: RegExp,
): [Items, Items, Pairs] {
  const before = itemsOf(older, region.oldStart, region.oldEnd, pattern, ignored);
  const after = itemsOf(newer, region.newStart, region.newEnd, pattern, ignored);
  const pairs = matchSequences(before.keys, after.keys);
  // A line that closes a block has most likely moved as far as the line that opened it.
  const shifts = new Map<number, number>();
  const oldIndent = (index: number): number => indentBefore(older, before.starts[index] as number);
  const shiftOf = (a: number, b: number): number => indentBefore(newer, after.starts[b] as number) - oldIndent(a);
  const isByLine = pattern !== TOKEN;
  slideChanges(pairs, before.keys, after.keys, {
    isEdge(index) {
      const from = before.ends[index - 1] ?? region.oldStart;
      const edge = edges[firstIndex(edges.length, (at) => (edges[at] as number) >= from)];
      return edge !== undefined && edge <= (before.starts[index] ?? region.oldEnd);
    },
    isLikely: (a, b) => isByLine && shiftOf(a, b) === (shifts.get(oldIndent(a)) ?? 0),
    see(a, b) {
      if (isByLine && /\w/.test(before.keys[a] as string)) shifts.set(oldIndent(a), shiftOf(a, b));
    },
  });
  return [before, after, pairs];
}

function matchesOf(before: Items, after: Items, { a, b }: Pairs): Hunk[] {
  return a.map((index, pair) => ({
    oldStart: before.starts[index] as number,
    oldEnd: before.ends[index] as number,
    newStart: after.starts[b[pair] as number] as number,
    newEnd: after.ends[b[pair] as number] as number,
  }));
}

/** Lines that are the same but for white space. */
export const sameLines: Matching = (texts, region) => matchesOf(...pairItems(texts, region, LINE, /\s+/g));

/** Lines that have the same words, as they do after a formatter has changed quotes and semicolons. */
export const similarLines: Matching = (texts, region) =>
  matchesOf(...pairItems(texts, region, FIRST_TO_LAST_WORD, /\W+/g));

/** The tokens of one line, and how many of them are matched. */
interface LineTally {
  size: number;
  matched: number;
  /** The most that it shares with any one line of the other text. */
  best: number;
}

function talliesOf(text: string, { starts, ends }: Items): LineTally[] {
  let tally: LineTally = { size: 0, matched: 0, best: 0 };
  return starts.map((start, index) => {
    if (index > 0 && text.slice(ends[index - 1], start).includes("\n")) tally = { size: 0, matched: 0, best: 0 };
    tally.size++;
    return tally;
  });
}

/**
 * Words and punctuation. Unrelated lines share some by chance, which would tie chunks to code that was never theirs.
 * So two lines are linked only if one is an edit of the other, or if both were broken or joined with little change.
 */
export const sameWords: Matching = (texts, region) => {
  const [before, after, pairs] = pairItems(texts, region, TOKEN);
  const [oldLines, newLines] = [talliesOf(texts.older, before), talliesOf(texts.newer, after)];
  const links: { from: LineTally; to: LineTally; matches: Hunk[]; hasWord: boolean }[] = [];
  for (const [pair, match] of matchesOf(before, after, pairs).entries()) {
    const index = pairs.a[pair] as number;
    const [from, to] = [oldLines[index], newLines[pairs.b[pair] as number]] as [LineTally, LineTally];
    let link = links.at(-1);
    if (link?.from !== from || link.to !== to) {
      link = { from, to, matches: [], hasWord: false };
      links.push(link);
    }
    link.matches.push(match);
    link.hasWord ||= /\w/.test(before.keys[index] as string);
    for (const tally of [from, to]) {
      tally.matched++;
      tally.best = Math.max(tally.best, link.matches.length);
    }
  }
  const isOneLine = oldLines[0] === oldLines.at(-1) && newLines[0] === newLines.at(-1);
  const isKept = ({ size, matched }: LineTally): boolean => matched >= 0.6 * size;
  return links.flatMap(({ from, to, matches, hasWord }) => {
    const { length } = matches;
    const isEdit =
      from.best === length && to.best === length && (hasWord || length >= 0.4 * Math.max(from.size, to.size));
    return isOneLine || isEdit || (isKept(from) && isKept(to)) ? matches : [];
  });
};
