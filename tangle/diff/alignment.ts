import type { Range, TextEdit } from "../document.js";
import { type Matching, sameLines, sameWords, similarLines, type Texts } from "./matches.js";
import { firstIndex, type Hunk } from "./sequences.js";

/** From this many characters on, a region is cut up by lines before its words are compared. */
const LARGE = 3000;
const FINEST = 3;

/** A region of both texts, with what they have in common there. Its gaps and inexact matches are looked into on demand. */
interface Level {
  readonly region: Hunk;
  readonly matches: readonly Hunk[];
  readonly depth: number;
  readonly finer: Map<number, Level>;
}

/** What the edits leave alone, less the white space at its ends. */
function untouched(text: string, edits: readonly TextEdit[]): Hunk[] {
  let [done, shift] = [0, 0];
  return [...edits, { start: text.length, end: text.length, text: "" }].flatMap(({ start, end, text: inserted }) => {
    const kept = text.slice(done, start);
    const [oldStart, oldEnd] = [start - kept.trimStart().length, done + kept.trimEnd().length];
    const match = { oldStart, oldEnd, newStart: oldStart + shift, newEnd: oldEnd + shift };
    done = end;
    shift += inserted.length - (end - start);
    return oldStart < oldEnd ? match : [];
  });
}

/** Text this far from the first and the last difference is taken to be where it was. */
const CONTEXT = 4096;

/** One edit of whole lines that makes a text into another. It spans all their differences, and some context. */
export function editBetween(older: string, newer: string): TextEdit {
  const shorter = Math.min(older.length, newer.length);
  let [head, tail] = [0, 0];
  while (head + CONTEXT <= shorter && older.slice(head, head + CONTEXT) === newer.slice(head, head + CONTEXT))
    head += CONTEXT;
  const blockOf = (text: string): string => text.slice(text.length - tail - CONTEXT, text.length - tail);
  while (head + tail + CONTEXT <= shorter && blockOf(older) === blockOf(newer)) tail += CONTEXT;
  const start = head > CONTEXT ? older.lastIndexOf("\n", head - CONTEXT) + 1 : 0;
  const end = older.indexOf("\n", older.length - tail + CONTEXT) + 1 || older.length;
  return { start, end, text: newer.slice(start, newer.length - (older.length - end)) };
}

/** Says where the places of a text are after some edits. Within an edit, it compares lines and then words. */
export class Alignment implements Texts {
  readonly older: string;
  readonly newer: string;
  readonly edges: readonly number[];
  readonly #top: Level;
  readonly #finest: number;

  /**
   * The edits are in order, and do not overlap. If it is known which ranges stand for each other, those are the
   * `matches`. Each has one length in both texts, and nothing else is compared.
   */
  constructor(older: string, edits: readonly TextEdit[], edges: readonly number[] = [], matches?: readonly Hunk[]) {
    const kept = edits.map(({ start, text }, index) => older.slice(edits[index - 1]?.end ?? 0, start) + text);
    this.older = older;
    this.newer = kept.join("") + older.slice(edits.at(-1)?.end ?? 0);
    this.edges = edges;
    this.#finest = matches ? 0 : FINEST;
    const region = { oldStart: 0, oldEnd: older.length, newStart: 0, newEnd: this.newer.length };
    this.#top = { region, matches: matches ?? untouched(older, edits), depth: 0, finer: new Map() };
  }

  static between(older: string, newer: string): Alignment {
    return new Alignment(older, [{ start: 0, end: older.length, text: newer }]);
  }

  /**
   * The region around an old offset in which nothing but white space is known to be kept. Within kept text, it is
   * empty on both sides.
   */
  gapAt(offset: number): Hunk {
    for (let level = this.#top; ; ) {
      const { region, matches, depth, finer } = level;
      const index = firstIndex(matches.length, (at) => (matches[at] as Hunk).oldEnd > offset);
      const [before, next] = [matches[index - 1], matches[index]];
      const isWithin = next !== undefined && next.oldStart < offset;
      const found = isWithin
        ? next
        : {
            oldStart: before?.oldEnd ?? region.oldStart,
            oldEnd: next?.oldStart ?? region.oldEnd,
            newStart: before?.newEnd ?? region.newStart,
            newEnd: next?.newStart ?? region.newEnd,
          };
      const key = 2 * index + Number(isWithin);
      let inner = finer.get(key);
      if (inner === undefined) {
        const [was, is] = [
          this.older.slice(found.oldStart, found.oldEnd),
          this.newer.slice(found.newStart, found.newEnd),
        ];
        if (isWithin && (depth === 0 || was === is)) {
          const moved = offset - found.oldStart + found.newStart;
          return { oldStart: offset, oldEnd: offset, newStart: moved, newEnd: moved };
        }
        if (depth === this.#finest || !/\S/.test(was) || !/\S/.test(is)) return found;
        inner = this.#refine(found, isWithin || (depth === 1 && was.length < LARGE) ? FINEST : depth + 1);
        finer.set(key, inner);
      }
      level = inner;
    }
  }

  /** How far a range has moved, if no edit touches it or the code on either side of it. */
  shiftOf({ start, end }: Range): number | undefined {
    const { matches } = this.#top;
    const match = matches[firstIndex(matches.length, (at) => (matches[at] as Hunk).oldEnd > end)];
    return match && match.oldStart < start ? match.newStart - match.oldStart : undefined;
  }

  /** Where the character at an old offset is now. Undefined if it was changed, or is white space beside a change. */
  offsetOf(offset: number): number | undefined {
    const { oldEnd, newEnd } = this.gapAt(offset);
    return oldEnd === offset && this.older[offset] === this.newer[newEnd] ? newEnd : undefined;
  }

  #refine(region: Hunk, depth: number): Level {
    const matching = [sameLines, similarLines, sameWords][depth - 1] as Matching;
    return { region, matches: matching(this, region), depth, finer: new Map() };
  }
}
