// Where the edges of chunks are in an edited output, and so which chunk each new word belongs to.

import { TOKEN } from "../characters.js";
import type { Alignment } from "../diff/alignment.js";
import type { Hunk } from "../diff/sequences.js";
import type { Range } from "../document.js";
import { Lines, skipBlanks } from "../lines.js";
import type { Copy } from "./copies.js";

/** The start of a comment or a decorator, in the common languages. */
const LEAD = /^(?:\/\/|\/\*|#(?![\w!])|-- |<!--|@[\w$.]+(?:\(.*|\s+@.*)?$)/;
/** The last line of one that has several. */
const LEAD_END = /(?:\*\/|-->|^[}\]]*\))$/;

/** A text by its lines. */
class Side {
  readonly text: string;
  readonly lines: Lines;

  constructor(text: string) {
    this.text = text;
    this.lines = Lines.of(text);
  }

  isBlank(line: number): boolean {
    return skipBlanks(this.text, this.lines.start(line), this.lines.end(line)) >= this.lines.end(line);
  }

  indentOf(line: number): string {
    const start = this.lines.start(line);
    return this.text.slice(start, skipBlanks(this.text, start, this.lines.end(line)));
  }

  /** The first line with code, going from `from` towards `to`, which is not looked at. */
  codeLine(from: number, to: number): number | undefined {
    for (let line = from; line !== to; line += Math.sign(to - from)) if (!this.isBlank(line)) return line;
    return undefined;
  }

  /** The first of the comments and decorators that lead up to a line of code, going back no further than `first`. */
  leadOf(line: number, first: number): number {
    if (line >= this.lines.count || this.isBlank(line)) return line;
    const own = this.indentOf(line);
    let top = line;
    for (let at = line - 1; at >= first; at--) {
      const [indent, code] = [this.indentOf(at), this.text.slice(this.lines.start(at), this.lines.end(at)).trim()];
      const isWithinComment = at + 1 < line && top > at + 1;
      if (indent === own && LEAD.test(code)) top = at;
      else if (code === "" ? !isWithinComment : !indent.startsWith(own) || (indent === own && !LEAD_END.test(code)))
        break;
    }
    return top;
  }

  /** The whole lines within a gap. The first comes after the last if it holds no line end. */
  linesOf(start: number, end: number): [number, number] {
    return [start === 0 ? 0 : this.lines.lineAt(start) + 1, this.lines.lineAt(end)];
  }

  tokens(start: number, end: number): Range[] {
    return Array.from(this.text.slice(start, end).matchAll(TOKEN), ({ 0: token, index }) => ({
      start: start + index,
      end: start + index + token.length,
    }));
  }
}

/** The new lines before which a break between two old lines may now lie. Those from `first` up to `last` were inserted. */
interface Leeway {
  readonly first: number;
  readonly last: number;
  /** Old code was replaced on that side of the break. */
  readonly isAfterChange: boolean;
  readonly isBeforeChange: boolean;
}

/** In a longer gap, no word is taken for the successor of another. */
const LONGEST_WORD_GAP = 2000;

export class Boundaries {
  readonly #alignment: Alignment;
  readonly #old: Side;
  readonly #new: Side;
  readonly #topJoinsRoot: boolean;

  constructor(alignment: Alignment, topJoinsRoot: boolean) {
    this.#alignment = alignment;
    this.#old = new Side(alignment.older);
    this.#new = new Side(alignment.newer);
    this.#topJoinsRoot = topJoinsRoot;
  }

  /** The new offset of a break before an old line. Inserted lines go before it, unless they only fit the line after it. */
  lineBreak(offset: number): number {
    const line = this.#old.lines.lineAt(offset);
    const leeway = this.#leeway(line);
    if (leeway === undefined) return this.#alignment.gapAt(offset).newEnd;
    return this.#new.lines.start(this.#takeBefore({ ...leeway, isBeforeChange: false }, undefined, 0));
  }

  /** Where a copy is now, within `room`. Undefined if it was deleted. A lone copy may start with its indentation. */
  locate(copy: Copy, isLone: boolean, room: Range): Range | undefined {
    const { text, lines } = this.#old;
    const top = lines.lineAt(copy.start);
    const startsLine = isLone && skipBlanks(text, lines.start(top), copy.start) === copy.start;
    const starts = startsLine ? this.#leeway(top) : undefined;
    const ends = isLone && text[copy.end] === "\n" ? this.#leeway(lines.lineAt(copy.end) + 1) : undefined;
    const hadCode = /\S/.test(text.slice(copy.start, copy.end));
    const found =
      !hadCode && starts && ends ? this.#blankLines(copy, starts, room) : this.#codeRange(copy, starts, ends, room);
    if (found === undefined) return undefined;
    const start = Math.min(Math.max(found.start, room.start), room.end);
    const end = Math.max(start, Math.min(found.end, room.end));
    return hadCode && !/\S/.test(this.#new.text.slice(start, end)) ? undefined : { start, end };
  }

  /** An empty chunk keeps its blank line, or takes the line that has replaced it. */
  #blankLines(copy: Copy, { first }: Leeway, room: Range): Range | undefined {
    const { lines } = this.#new;
    const gap = this.#alignment.gapAt(copy.start);
    if (gap.oldStart === gap.oldEnd && gap.oldStart > 0)
      return { start: gap.newStart, end: gap.newStart + copy.end - copy.start };
    const limit = Math.min(lines.lineAt(gap.newEnd), lines.lineAt(room.end) + 1);
    // The room starts at the end of the line of the copy before, if there is one.
    const from = Math.max(
      first,
      lines.lineAt(room.start) +
        Number(this.#new.text[room.start] === "\n" && room.start > lines.start(lines.lineAt(room.start))),
    );
    let line = from;
    while (line < limit && !this.#new.isBlank(line)) line++;
    if (line >= limit) line = from;
    const count = this.#old.lines.lineAt(copy.end) - this.#old.lines.lineAt(copy.start) + 1;
    let last = line;
    while (last + 1 < Math.min(limit, line + count) && this.#new.isBlank(last + 1)) last++;
    return line < limit ? { start: lines.start(line), end: lines.end(last) } : undefined;
  }

  #codeRange(copy: Copy, starts: Leeway | undefined, ends: Leeway | undefined, room: Range): Range | undefined {
    const { lines } = this.#new;
    const words = starts && ends ? undefined : this.#byWords(copy);
    if (words === undefined && !(starts && ends)) return undefined;
    const floor =
      lines.lineAt(room.start) +
      Number(
        skipBlanks(this.#new.text, lines.start(lines.lineAt(room.start)), room.start) < room.start &&
          this.#new.text[room.start] === "\n",
      );
    // If all of it was replaced, the new lines are its from the first on.
    const top = starts && Math.max(floor, ends && starts.last >= ends.first ? starts.first : starts.last);
    const start = top === undefined ? (words as Range).start : lines.start(top);
    const end = ends ? lines.start(ends.first) - 1 : (words as Range).end;
    if (end < start) return undefined;
    const margin = top === undefined ? copy.margin : this.#marginOf(copy, top, lines.lineAt(end) + 1);
    return {
      start:
        starts && top !== undefined ? lines.start(this.#takeBefore({ ...starts, last: top }, margin, floor)) : start,
      end: ends ? lines.start(this.#takeAfter(ends, margin)) - 1 : end,
    };
  }

  /** A copy's margin as far as its own lines show it: the old one, moved as its first line has moved. */
  #marginOf(copy: Copy, top: number, bottom: number): string {
    const { lines } = this.#old;
    const was = this.#old.indentOf(this.#old.codeLine(lines.lineAt(copy.start), lines.lineAt(copy.end) + 1) ?? 0);
    const is = this.#new.indentOf(this.#new.codeLine(top, bottom) ?? top);
    return is.slice(0, Math.max(0, is.length - (was.length - copy.margin.length)));
  }

  /** The line at which the code after a break starts, once it has taken the inserted lines that fit it and not the code before. */
  #takeBefore({ first, last, isBeforeChange }: Leeway, margin: string | undefined, floor: number): number {
    const side = this.#new;
    if (first >= last) return last;
    const own = side.indentOf(side.codeLine(last, side.lines.count) ?? last);
    let top = last;
    for (let line = last - 1; line >= Math.max(first, floor); line--) {
      if (side.isBlank(line)) continue;
      if (!side.indentOf(line).startsWith(margin ?? own)) break;
      top = line;
    }
    if (top === last || isBeforeChange) return top;
    const earlier = side.codeLine(top - 1, -1);
    const lead = side.leadOf(last, top);
    if (earlier === undefined) return this.#topJoinsRoot ? last : margin === undefined ? lead : top;
    const indent = side.indentOf(top);
    // Lines that go on from an inserted line stay with it.
    return earlier < first && (indent === own || indent === margin) && indent !== side.indentOf(earlier) ? top : lead;
  }

  /** The line after a copy's last, once it has taken the inserted lines that fit it. */
  #takeAfter({ first, last, isAfterChange }: Leeway, margin: string): number {
    const side = this.#new;
    const top = first < last ? side.codeLine(first, last) : undefined;
    if (top === undefined) return first;
    const indent = side.indentOf(top);
    const indentAt = (line: number | undefined): string | undefined =>
      line === undefined ? undefined : side.indentOf(line);
    const fitsOwn = isAfterChange || indent === margin || indent === indentAt(side.codeLine(first - 1, -1));
    if (!fitsOwn && indent === indentAt(side.codeLine(last, side.lines.count))) return first;
    let bottom = first;
    const next = side.codeLine(last, side.lines.count);
    const opener = side.codeLine(last - 1, first - 1) as number;
    // A line that opens a block around the code after it does not belong to the code before.
    const opensBlock = side.indentOf(opener) === margin && (indentAt(next)?.length ?? 0) > margin.length;
    for (let line = top, end = side.leadOf(opensBlock ? opener : last, first); line < end; line++) {
      if (side.isBlank(line)) continue;
      if (!side.indentOf(line).startsWith(margin)) break;
      bottom = line + 1;
    }
    return bottom;
  }

  /** Undefined if the lines on both sides of the break have been joined. */
  #leeway(line: number): Leeway | undefined {
    const offset = Math.max(0, this.#old.lines.start(line) - 1);
    const gap = this.#alignment.gapAt(offset);
    let [oldFirst, oldLast] = this.#old.linesOf(gap.oldStart, gap.oldEnd);
    let [first, last] = this.#new.linesOf(gap.newStart, gap.newEnd);
    // In text that is kept, a gap is empty.
    if (oldFirst > oldLast) return { first, last: first, isAfterChange: false, isBeforeChange: false };
    if (first > last) return undefined;
    while (oldFirst < line && first < last && this.#old.isBlank(oldFirst) && this.#new.isBlank(first))
      [oldFirst, first] = [oldFirst + 1, first + 1];
    while (oldLast > line && first < last && this.#old.isBlank(oldLast - 1) && this.#new.isBlank(last - 1))
      [oldLast, last] = [oldLast - 1, last - 1];
    const isAfterChange = this.#old.codeLine(line - 1, oldFirst - 1) !== undefined;
    const isBeforeChange = this.#old.codeLine(line, oldLast) !== undefined;
    // Replaced lines are paired by their order.
    const from = isAfterChange ? Math.min(first + line - oldFirst, last) : first;
    const to = isBeforeChange ? (isAfterChange ? from : Math.max(first, last - (oldLast - line))) : last;
    return { first: from, last: to, isAfterChange, isBeforeChange };
  }

  /** A copy takes what has replaced its own words. What was inserted beside it is left to the chunk around it. */
  #byWords(copy: Copy): Range | undefined {
    const [opening, closing] = [this.#alignment.gapAt(copy.start), this.#alignment.gapAt(copy.end)];
    const start = this.#wordEdge(copy, opening, "start");
    const end = this.#wordEdge(copy, closing, "end");
    if (copy.start === copy.end) return { start: start ?? opening.newStart, end: start ?? opening.newStart };
    const isAllChanged = opening.oldEnd >= copy.end && opening.oldStart <= copy.start;
    if (isAllChanged && (start === undefined || end === undefined)) return undefined;
    return { start: start ?? opening.newEnd, end: end ?? closing.newStart };
  }

  /** Undefined if words on both sides of the edge were replaced, and the new ones cannot be told apart. */
  #wordEdge(copy: Copy, gap: Hunk, edge: keyof Range): number | undefined {
    const offset = copy[edge];
    const [was, is] = [this.#old.text, this.#new.text];
    let { oldStart, oldEnd, newStart, newEnd } = gap;
    if (Math.max(oldEnd - oldStart, newEnd - newStart) > LONGEST_WORD_GAP) return undefined;
    const isSame = (from: number, to: number, at: number): boolean =>
      at >= newStart && at + to - from <= newEnd && is.startsWith(was.slice(from, to), at);
    if (oldEnd - oldStart === newEnd - newStart && isSame(oldStart, oldEnd, newStart))
      return newStart + offset - oldStart;

    // Only the edge's own line counts. It is the first or the last line of the gap, unless all of it was replaced.
    const [breaksBefore, breaksAfter] = [
      was.slice(oldStart, offset).includes("\n"),
      was.slice(offset, oldEnd).includes("\n"),
    ];
    if (breaksBefore || breaksAfter) {
      const [oldLines, newLines] = [this.#old.lines, this.#new.lines];
      const line = oldLines.lineAt(offset);
      const [top, bottom] = [newLines.lineAt(newStart), newLines.lineAt(newEnd)];
      const isInOrder = bottom - top === oldLines.lineAt(oldEnd) - oldLines.lineAt(oldStart);
      const now = !breaksAfter
        ? bottom
        : !breaksBefore
          ? top
          : isInOrder
            ? top + line - oldLines.lineAt(oldStart)
            : undefined;
      if (now === undefined) return undefined;
      [oldStart, oldEnd] = [Math.max(oldStart, oldLines.start(line)), Math.min(oldEnd, oldLines.end(line))];
      [newStart, newEnd] = [Math.max(newStart, newLines.start(now)), Math.min(newEnd, newLines.end(now))];
    }
    const [left, right, fresh] = [
      this.#old.tokens(oldStart, offset),
      this.#old.tokens(offset, oldEnd),
      this.#new.tokens(newStart, newEnd),
    ];
    const [own, outer] = edge === "start" ? [right, left] : [left, right];
    const fromStart = isSame(oldStart, offset, newStart) ? newStart + offset - oldStart : undefined;
    const fromEnd = isSame(offset, oldEnd, newEnd - (oldEnd - offset)) ? newEnd - (oldEnd - offset) : undefined;
    if (own.length === 0) return edge === "start" ? (fromEnd ?? newEnd) : (fromStart ?? newStart);
    if (outer.length === 0) return edge === "start" ? (fresh[0]?.start ?? newEnd) : (fresh.at(-1)?.end ?? newStart);
    const inOrder =
      fresh.length === left.length + right.length ? fresh[left.length - Number(edge === "end")]?.[edge] : undefined;
    return fromStart ?? fromEnd ?? inOrder;
  }
}
