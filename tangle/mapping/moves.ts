// Code keeps its prose: when the code of a whole chunk moves in an output, its reference moves in the document.

import type { Chunk } from "../chunk.js";
import type { Alignment } from "../diff/alignment.js";
import { landmarksIn } from "../diff/landmarks.js";
import { hunksBetween } from "../diff/sequences.js";
import type { Range } from "../document.js";
import { Lines, lineEnd } from "../lines.js";
import { LONE_REFERENCE, VANISHING_REFERENCE } from "../pieces.js";
import type { Copy } from "./copies.js";
import { linesOfParts, type PartLines } from "./part-edits.js";
import type { CodeLine, EditedCopy } from "./split.js";

/** An edited output, cut into its chunks as if nothing had moved. */
export interface SplitOutput {
  readonly alignment: Alignment;
  readonly root: EditedCopy;
}

/** A copy whose code is no longer where its reference is. */
export interface Move<Output extends SplitOutput> {
  readonly copy: Copy;
  /** The copies around it, from the root inwards. */
  readonly around: readonly Copy[];
  readonly from: Output;
  readonly to: Output;
  /** Where its code starts in the edited text of `to`. */
  readonly offset: number;
  /** Only if it moved as a whole: the lines that it has now, and the indentation of its reference there. */
  readonly whole?: (Range & { readonly margin: string }) | undefined;
}

/** The old or the new texts of all the outputs, with their lines numbered through. */
class Texts<Output> {
  readonly lines: readonly string[];
  readonly landmarks: ReadonlyMap<string, number>;
  readonly #outputs = new Map<Output, { first: number; lines: Lines }>();

  constructor(outputs: readonly Output[], textOf: (output: Output) => string) {
    let first = 0;
    for (const output of outputs) {
      const lines = Lines.of(textOf(output));
      this.#outputs.set(output, { first, lines });
      first += lines.count;
    }
    this.lines = outputs.flatMap((output) => textOf(output).split("\n"));
    this.landmarks = landmarksIn(this.lines);
  }

  /** The lines that a range of an output touches. */
  linesOf(output: Output, { start, end }: Range): Range {
    const { first, lines } = this.#outputs.get(output) as { first: number; lines: Lines };
    return { start: first + lines.lineAt(start), end: first + lines.lineAt(end) + 1 };
  }

  placeOf(line: number): { output: Output; line: number; offset: number } {
    const [output, { first, lines }] = [...this.#outputs].findLast(([, one]) => one.first <= line) as [
      Output,
      { first: number; lines: Lines },
    ];
    return { output, line: line - first, offset: lines.start(line - first) };
  }

  /** The landmarks among some lines, each with its line in the other texts if it is a landmark there too. */
  landmarksOf({ start, end }: Range, other: Texts<Output>): Landmark[] {
    return this.lines.slice(start, end).flatMap((line, index) => {
      const text = line.trim();
      return this.landmarks.has(text)
        ? { size: text.length, line: start + index, other: other.landmarks.get(text) }
        : [];
    });
  }
}

interface Landmark {
  readonly size: number;
  readonly line: number;
  readonly other: number | undefined;
}

const sizeOf = (landmarks: readonly Landmark[]): number => landmarks.reduce((sum, { size }) => sum + size, 0);
const isOutside = ({ other }: Landmark, { start, end }: Range): boolean =>
  other !== undefined && (other < start || other >= end);
const indentOf = (line = ""): string => line.slice(0, line.length - line.trimStart().length);
const kindOf = ({ chunk, piece }: Copy): number => chunk.graph.pieces.kind(piece as number);

/** Finds the chunks whose code has gone elsewhere. An edit that rewrites a chunk, or moves a few of its lines, is no move. */
export function findMoves<Output extends SplitOutput>(outputs: readonly Output[]): Move<Output>[] {
  if (outputs.every(({ root }) => root.old.children.length === 0)) return [];
  const older = new Texts(outputs, ({ alignment }) => alignment.older);
  const newer = new Texts(outputs, ({ alignment }) => alignment.newer);

  function moveOf(from: Output, copy: Copy, edited: EditedCopy | undefined, around: Copy[]): Move<Output> | undefined {
    const was = older.linesOf(from, copy);
    const is = edited ? newer.linesOf(from, edited) : { start: 0, end: 0 };
    const own = older.landmarksOf(was, newer);
    const gone = own.filter((one) => isOutside(one, is));
    const kept = own.filter((one) => one.other !== undefined && !isOutside(one, is));
    if (sizeOf(gone) <= sizeOf(kept)) return undefined;
    const hasMostlyGone = kept.length === 0 && 2 * sizeOf(gone) >= sizeOf(own);
    const isExchanged =
      4 * sizeOf(gone) >= sizeOf(own) && newer.landmarksOf(is, older).some((one) => isOutside(one, was));
    if (!hasMostlyGone && !isExchanged) return undefined;

    const [first, last] = [gone[0], gone.at(-1)] as [Landmark, Landmark];
    const { output: to, line, offset } = newer.placeOf(first.other as number);
    const span = (last.other as number) - (first.other as number);
    const isInOrder = gone.every(({ other }, at) => at === 0 || (other as number) > (gone[at - 1]?.other as number));
    const isWhole = kept.length === 0 && isInOrder && span <= 2 * (was.end - was.start);
    const indent = indentOf(newer.lines[first.other as number]);
    const depth = indentOf(older.lines[first.line]).length - copy.margin.length;
    const whole = {
      start: Math.max(0, line - (first.line - was.start)),
      end: line + span + (was.end - last.line),
      margin: indent.slice(0, Math.max(0, indent.length - depth)),
    };
    return { copy, around, from, to, offset, whole: isWhole ? whole : undefined };
  }

  /** Chunks within a line have no landmarks. One has moved if it now comes after its neighbor in that line. */
  function exchanges(
    from: Output,
    parent: Copy,
    edited: ReadonlyMap<Copy, EditedCopy>,
    around: Copy[],
  ): Move<Output>[] {
    const { older: was, newer: is } = from.alignment;
    return parent.children.flatMap((copy, index) => {
      const next = parent.children[index + 1];
      if (next === undefined || was.slice(copy.start, next.end).includes("\n")) return [];
      const [one, other] = [edited.get(copy), edited.get(next)];
      const kept = one ?? other;
      if (kept === undefined || (one && other && !one.change && !other.change)) return [];
      const start = is.lastIndexOf("\n", kept.start) + 1;
      const line = is.slice(start, lineEnd(is, start));
      const [first = -1, second = -1] = [copy, next].map((child) => {
        const code = was.slice(child.start, child.end);
        return line.indexOf(code) === line.lastIndexOf(code) ? line.indexOf(code) : -1;
      });
      const isExchanged = second !== -1 && second + next.end - next.start <= first;
      return isExchanged ? { copy, around, from, to: from, offset: start + first } : [];
    });
  }

  function visit(from: Output, parent: Copy, edited: EditedCopy | undefined, outer: Copy[]): Move<Output>[] {
    if (edited && !edited.change) return [];
    const around = [...outer, parent];
    const children = new Map(edited?.change?.children.map((child) => [child.old, child]));
    const moves = parent.children.flatMap((copy) => {
      const child = children.get(copy);
      const mayHaveMoved = kindOf(copy) === LONE_REFERENCE && (child === undefined || child.change);
      return (mayHaveMoved && moveOf(from, copy, child, around)) || visit(from, copy, child, around);
    });
    return [...moves, ...exchanges(from, parent, children, around)];
  }

  return outputs.flatMap((output) => visit(output, output.root.old, output.root, []));
}

type WholeMove = Move<SplitOutput> & { readonly whole: NonNullable<Move<SplitOutput>["whole"]> };

/** Which line of a copy's chunk gives a line of the output. */
function lineInChunk(copy: Copy, line: number, lines: Lines): number {
  return copy.children.reduce((index, child) => {
    const [top, bottom] = [lines.lineAt(child.start), lines.lineAt(child.end)];
    return bottom >= line ? index : kindOf(child) === VANISHING_REFERENCE ? index + 1 : index - (bottom - top);
  }, line - lines.lineAt(copy.start));
}

/** For each move into an output, in their new order: the old lines above and below it, of those that did not move. */
function neighborsOf(output: SplitOutput, moves: readonly WholeMove[], lines: Lines): [WholeMove, number, number][] {
  const was = output.alignment.older.split("\n").slice(0, -1);
  const is: (string | WholeMove | undefined)[] = output.alignment.newer.split("\n").slice(0, -1);
  const stays = was.map(() => true);
  for (const move of moves) {
    if (move.from === output) stays.fill(false, lines.lineAt(move.copy.start), lines.lineAt(move.copy.end) + 1);
    if (move.to === output)
      is.fill(undefined, move.whole.start, move.whole.end).fill(move, move.whole.start, move.whole.start + 1);
  }
  const rest = [...was.keys()].filter((line) => stays[line]);
  const items = is.filter((item) => item !== undefined);
  const keys = items.map((item) => (typeof item === "string" ? item.trim() : "\r"));
  return hunksBetween(
    rest.map((line) => (was[line] as string).trim()),
    keys,
  ).flatMap(({ oldStart, oldEnd, newStart, newEnd }) => {
    let at = oldStart;
    return items.slice(newStart, newEnd).flatMap((item): [WholeMove, number, number][] => {
      if (typeof item !== "string") return [[item, rest[at - 1] ?? -1, rest[at] ?? was.length]];
      at = Math.min(at + 1, oldEnd);
      return [];
    });
  });
}

/** The innermost copy that has code on both sides of a move's new place. At the edge of a chunk, it stays in its own. */
function hostOf(move: WholeMove, copy: Copy, above: number, below: number, lines: Lines): Copy {
  const inner = copy.children.find((child) => {
    const [top, bottom] = [lines.lineAt(child.start), lines.lineAt(child.end)];
    const isOwn = move.around.includes(child) && move.whole.margin.startsWith(child.margin);
    return isOwn ? top <= below && above <= bottom : top <= above && below <= bottom;
  });
  return inner && inner !== move.copy ? hostOf(move, inner, above, below, lines) : copy;
}

/** The indexes of the lines that leave a chunk, and the lines that come in before each index. */
interface LineChanges {
  readonly removed: Set<number>;
  readonly added: Map<number, CodeLine[]>;
}

/** The new lines of the chunks that lose or gain a reference. They are a guess, which the caller must prove. */
export function moveReferences(all: readonly Move<SplitOutput>[]): Map<Chunk, PartLines> {
  const moves = all.filter((move): move is WholeMove => move.whole !== undefined);
  const outputs = new Set(moves.flatMap(({ from, to }) => [from, to]));
  const linesIn = new Map(Array.from(outputs, (output) => [output, Lines.of(output.alignment.older)]));
  const changes = new Map<Chunk, LineChanges>();
  function changesOf({ chunk }: Copy): LineChanges {
    const own = changes.get(chunk) ?? { removed: new Set(), added: new Map() };
    changes.set(chunk, own);
    return own;
  }

  for (const [output, lines] of linesIn)
    for (const [move, above, below] of neighborsOf(output, moves, lines)) {
      const { copy, around, from, whole } = move;
      const [parent, oldLines] = [around.at(-1) as Copy, linesIn.get(from) as Lines];
      changesOf(parent).removed.add(lineInChunk(parent, oldLines.lineAt(copy.start), oldLines));
      const host = hostOf(move, output.root.old, above, below, lines);
      const index = lineInChunk(host, Math.min(below, lines.lineAt(host.end) + 1), lines);
      const line = [
        whole.margin.slice(host.margin.length),
        { reference: copy.chunk.graph.pieces.source(copy.piece as number) },
      ];
      const { added } = changesOf(host);
      if (!added.get(index)?.push(line)) added.set(index, [line]);
    }

  return new Map(
    Array.from(changes, ([chunk, { removed, added }]) => {
      let index = 0;
      const parts = linesOfParts(chunk).map((lines) =>
        lines.flatMap((line) => [
          ...(index === 0 ? (added.get(0) ?? []) : []),
          ...(removed.has(index) ? [] : [line]),
          ...(added.get(++index) ?? []),
        ]),
      );
      return [chunk, parts];
    }),
  );
}
