// Cuts an edited output back into the code of its chunks.

import type { ChunkStore } from "../chunk.js";
import type { Alignment } from "../diff/alignment.js";
import type { Range } from "../document.js";
import type { LineItem } from "../escapes.js";
import { lineEnd, skipBlanks } from "../lines.js";
import { LONE_REFERENCE, VANISHING_REFERENCE } from "../pieces.js";
import { Boundaries } from "./boundaries.js";
import { type Copy, codeOf } from "./copies.js";

/** A line of a chunk: text and references. */
export type CodeLine = LineItem[];

/** A copy of a chunk as it is in the edited output. */
export interface EditedCopy extends Range {
  readonly old: Copy;
  /** Undefined if neither it nor a copy within it has changed. */
  readonly change?: CopyChange;
  /** Its later lines will move, to stay under its first. */
  readonly isRealigned?: boolean;
}

export interface CopyChange {
  /** With references expanded, and without the margin. */
  readonly code: string;
  /** For each part of the chunk. */
  readonly parts: readonly CodeLine[][];
  /** Those whose references remain. */
  readonly children: readonly EditedCopy[];
}

export interface SplitOptions {
  /** Lines that are inserted above all others go in the root, and not in the chunk that it starts with. */
  readonly topJoinsRoot?: boolean;
  /** An edit before a mid-line reference may move the later lines of its chunk, as it would in the document. */
  readonly realigns?: boolean;
  /** The later lines of a mid-line copy are indented from the start of its line, as a formatter leaves them. */
  readonly hangs?: boolean;
}

function commonIndent(lines: readonly string[]): string {
  let common: string | undefined;
  for (const line of lines) {
    if (common !== undefined && line.startsWith(common)) continue;
    const indent = line.slice(0, skipBlanks(line, 0, line.length));
    if (indent === line) continue;
    common ??= indent;
    while (!indent.startsWith(common)) common = common.slice(0, -1);
  }
  return common ?? "";
}

/** The white space before a reference that starts its line. It moves only if the whole expansion has. */
function referenceIndent(oldIndent: string, oldCode: string, newCode: string): string {
  const [was, is] = [oldCode, newCode].map((code) => code.split("\n").filter((line) => /\S/.test(line))) as [
    string[],
    string[],
  ];
  const [inner, now] = [commonIndent(was), commonIndent(is)];
  if (is.length === 0) return oldIndent;
  const stays = (at: number): boolean =>
    was.length > 0 && commonIndent([is.at(at) as string]) === oldIndent + commonIndent([was.at(at) as string]);
  if (now.startsWith(oldIndent)) {
    const kept = new Set(was.filter((line) => /\w/.test(line)).map((line) => oldIndent + line));
    if (now === oldIndent + inner || stays(0) || stays(-1) || is.some((line) => kept.has(line))) return oldIndent;
  }
  return now.endsWith(inner) ? now.slice(0, now.length - inner.length) : now.startsWith(oldIndent) ? oldIndent : now;
}

/** Gathers the lines of one copy, from left to right. */
class LineWriter {
  readonly lines: { readonly offset: number; readonly items: CodeLine }[];
  /** How far the text has been taken. */
  at: number;
  /** The current line as its document will have it, less escapes. */
  source = "";
  readonly #text: string;
  readonly #margin: string;

  constructor(text: string, start: number, margin: string) {
    this.#text = text;
    this.#margin = margin;
    this.at = start;
    this.lines = [{ offset: start, items: [] }];
  }

  /** At the start of a line, it goes on past the margin. */
  takeText(end: number): void {
    while (this.at < end) {
      const stop = Math.min(end, lineEnd(this.#text, this.at));
      this.add(this.#text.slice(this.at, stop));
      this.at = stop;
      if (stop === end) return;
      this.at = this.#text.startsWith(this.#margin, stop + 1)
        ? stop + 1 + this.#margin.length
        : skipBlanks(this.#text, stop + 1, Infinity);
      this.startLine();
    }
  }

  startLine(): void {
    this.lines.push({ offset: this.at, items: [] });
    this.source = "";
  }

  add(item: LineItem): void {
    const { items } = this.lines.at(-1) as { items: CodeLine };
    if (typeof item === "string" && typeof items.at(-1) === "string") items[items.length - 1] += item;
    else if (item !== "") items.push(item);
    this.source += typeof item === "string" ? item : item.reference;
  }
}

export class Splitter {
  /** Copies in mid-line whose later lines are no longer under their first. No document can give these. */
  readonly misaligned: EditedCopy[] = [];
  readonly #alignment: Alignment;
  readonly #boundaries: Boundaries;
  readonly #options: SplitOptions;
  readonly #counts = new Map<number, number>();

  constructor(alignment: Alignment, options: SplitOptions) {
    this.#alignment = alignment;
    this.#boundaries = new Boundaries(alignment, options.topJoinsRoot === true);
    this.#options = options;
  }

  split(old: Copy, { start, end }: Range, margin: string): EditedCopy {
    const { older, newer } = this.#alignment;
    const oldCode = codeOf(older, old);
    const code = codeOf(newer, { start, end, margin });
    const same = { old, start, end };
    // An empty output and a blank line have the same code.
    if (code !== undefined && code === oldCode && (older === "") === (newer === "")) return same;
    if (this.#options.realigns && newer.slice(start, end) === older.slice(old.start, old.end))
      return { ...same, isRealigned: true };
    if (code === undefined) {
      this.misaligned.push(same);
      return same;
    }
    const writer = new LineWriter(newer, start, margin);
    const children = old.children.flatMap((child) => this.#placeChild(old, child, writer, end, margin) ?? []);
    writer.takeText(end);
    return { ...same, change: { code, children, parts: this.#partsOf(old, newer === "" ? [] : writer.lines) } };
  }

  #placeChild(parent: Copy, old: Copy, writer: LineWriter, limit: number, margin: string): EditedCopy | undefined {
    const { older, newer } = this.#alignment;
    const { pieces } = old.chunk.graph;
    const piece = old.piece as number;
    const kind = pieces.kind(piece);
    const oldIndent = old.margin.slice(parent.margin.length);
    if (kind === VANISHING_REFERENCE) {
      writer.takeText(Math.min(limit, this.#boundaries.lineBreak(old.start)));
      if (writer.source !== "") return undefined;
      writer.add(oldIndent);
      writer.add({ reference: pieces.source(piece) });
      writer.startLine();
      return { old, start: writer.at, end: writer.at };
    }
    const kept = kind === LONE_REFERENCE && margin === parent.margin && this.#keep(old, oldIndent, writer, limit);
    if (kept) return kept;
    const range = this.#boundaries.locate(old, kind === LONE_REFERENCE, { start: writer.at, end: limit });
    if (range === undefined) return undefined;
    let { start, end } = range;
    if (kind === LONE_REFERENCE) start = this.#startOfRewrapped(old, range, writer, margin);
    let lineStart = start;
    while (lineStart > writer.at && /[ \t]/.test(newer[lineStart - 1] as string)) lineStart--;
    const startsLine = lineStart === writer.at ? writer.source === "" : newer[lineStart - 1] === "\n";
    writer.takeText(startsLine ? lineStart : start);
    if (startsLine) {
      // A lone reference drops the white space after it, so that is its chunk's.
      const rest = skipBlanks(newer, end, limit);
      end = Math.max(writer.at, rest === limit || newer[rest] === "\n" ? rest : end);
      const wasFirst =
        kind === LONE_REFERENCE ||
        !/\S/.test(older.slice(Math.max(parent.start, older.lastIndexOf("\n", old.start - 1) + 1), old.start));
      const indent = referenceIndent(
        wasFirst ? oldIndent : "",
        wasFirst ? (codeOf(older, old) ?? "") : "",
        codeOf(newer, { start: writer.at, end, margin }) ?? "",
      );
      writer.add(indent);
      start = newer.startsWith(indent, writer.at)
        ? Math.min(end, writer.at + indent.length)
        : skipBlanks(newer, writer.at, end);
    } else start = writer.at;
    end = Math.max(start, end);
    const column = this.#options.hangs ? writer.source.replace(/\S.*/s, "") : writer.source.replace(/[^\t]/gu, " ");
    const copy = this.split(old, { start, end }, margin + column);
    writer.add({ reference: pieces.source(piece) });
    writer.at = end;
    return copy;
  }

  /** Takes a lone copy that is far from every edit, as most are, without looking into it. */
  #keep(old: Copy, indent: string, writer: LineWriter, limit: number): EditedCopy | undefined {
    const { older } = this.#alignment;
    const lineStart = old.start - old.margin.length;
    const shift = this.#alignment.shiftOf({ start: lineStart - 1, end: old.end });
    const isWholeLines = older[lineStart - 1] === "\n" && older[old.end] === "\n";
    if (shift === undefined || !isWholeLines || !/\S/.test(older[old.start] as string)) return undefined;
    if (lineStart + shift <= writer.at || old.end + shift > limit) return undefined;
    writer.takeText(lineStart + shift);
    writer.add(indent);
    writer.add({ reference: old.chunk.graph.pieces.source(old.piece as number) });
    writer.at = old.end + shift;
    return { old, start: old.start + shift, end: writer.at };
  }

  /**
   * Where lines were wrapped anew, the first words of a lone copy may have joined the line before, and its later lines
   * cannot stand under those. Its edge then moves to a line break, unless that would change its other copies.
   */
  #startOfRewrapped(old: Copy, { start, end }: Range, writer: LineWriter, margin: string): number {
    const { older, newer } = this.#alignment;
    const firstLineEnd = lineEnd(newer, start);
    const lineStart = start === 0 ? 0 : newer.lastIndexOf("\n", start - 1) + 1;
    const isAfterReference = lineStart < writer.at && writer.source !== "";
    const before =
      lineStart <= writer.at
        ? writer.source + newer.slice(writer.at, start)
        : newer.slice(lineStart + margin.length, start);
    const aligned = margin + before.replace(/[^\t]/gu, " ");
    if (firstLineEnd >= end || !/\S/.test(before) || codeOf(newer, { start, end, margin: aligned }) !== undefined)
      return start;
    if (this.#referenceCounts(old.chunk.graph).get(old.chunk.id) !== 1) return start;
    // A chunk within those words must not be dissolved in the one around it.
    const holdsChunk = (copy: Copy): boolean =>
      copy.children.some((child) => {
        const inner = this.#boundaries.locate(
          child,
          child.chunk.graph.pieces.kind(child.piece as number) === LONE_REFERENCE,
          { start, end },
        );
        if (inner === undefined || inner.start >= firstLineEnd) return false;
        const isWhole = newer.slice(inner.start, inner.end).trim() === older.slice(child.start, child.end).trim();
        return (isWhole && inner.end <= firstLineEnd) || holdsChunk(child);
      });
    if (!holdsChunk(old)) return firstLineEnd + 1;
    return isAfterReference ? start : Math.max(lineStart, writer.at);
  }

  #referenceCounts({ pieces }: ChunkStore): Map<number, number> {
    if (this.#counts.size === 0)
      for (let piece = 0; piece < pieces.count; piece++)
        this.#counts.set(pieces.target(piece), (this.#counts.get(pieces.target(piece)) ?? 0) + 1);
    return this.#counts;
  }

  #partsOf({ chunk, runStarts }: Copy, lines: LineWriter["lines"]): CodeLine[][] {
    let runs = 0;
    const starts = chunk.parts.map(({ body }) => {
      const start = body && (runs === 0 ? 0 : this.#boundaries.lineBreak(runStarts[runs - 1] as number));
      for (let run = body; run !== undefined; run = run.next) runs++;
      return start;
    });
    const parts = chunk.parts.map((): CodeLine[] => []);
    let [part, next] = [0, 0];
    for (const { offset, items } of lines) {
      for (; next < starts.length && (starts[next] ?? 0) <= offset; next++) if (starts[next] !== undefined) part = next;
      parts[part]?.push(items);
    }
    return parts;
  }
}
