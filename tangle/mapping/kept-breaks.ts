// A formatter may join lines that lie in different chunks. This puts those line breaks back.

import { Alignment } from "../diff/alignment.js";
import { firstIndex, type Hunk } from "../diff/sequences.js";
import { matchTokens } from "../diff/tokens.js";
import { Lines, skipBlanks } from "../lines.js";
import { REFERENCE } from "../pieces.js";
import type { Copy, CopyTree } from "./copies.js";

/** An offset beside each line break that lies between two chunks, or between two parts of one. */
function breaksOf({ chunk, piece, start, end, runStarts, children }: Copy): number[] {
  const isLone = piece !== undefined && chunk.graph.pieces.kind(piece) !== REFERENCE;
  const breaks = isLone ? [start, end] : [];
  let runs = 0;
  for (const { body } of chunk.parts) {
    if (body && runs > 0) breaks.push(runStarts[runs - 1] as number);
    for (let run = body; run !== undefined; run = run.next) runs++;
  }
  return [...breaks, ...children.flatMap(breaksOf)];
}

function indentAt(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return text.slice(start, skipBlanks(text, start, offset));
}

/** Aligns an expansion with its formatted text, in which each line that would cross an edge is broken as it was. */
export function alignFormatted({ text: older, root, edges }: CopyTree, formatted: string): Alignment {
  const matches = matchTokens(older, formatted);
  const lines = Lines.of(formatted);
  const gapBefore = (index: number): [was: string, is: string] => {
    const [before, next] = [matches[index - 1], matches[index]];
    return [older.slice(before?.oldEnd ?? 0, next?.oldStart), formatted.slice(before?.newEnd ?? 0, next?.newStart)];
  };
  const joined = new Set<number>();
  for (const offset of breaksOf(root)) {
    const index = firstIndex(matches.length, (at) => (matches[at] as Hunk).oldStart >= offset);
    const [was, is] = gapBefore(index);
    const next = matches[index];
    if (next && index > 0 && was.includes("\n") && !is.includes("\n")) joined.add(lines.lineAt(next.newStart));
  }

  let newer = "";
  let first: Hunk | undefined;
  const moved = matches.map((match, index): Hunk => {
    const [was, is] = gapBefore(index);
    if (first === undefined || is.includes("\n")) first = match;
    if (first !== match && was.includes("\n") && joined.has(lines.lineAt(match.newStart))) {
      const [outer, own] = [indentAt(older, first.oldStart), indentAt(older, match.oldStart)];
      const indent = indentAt(formatted, first.newStart) + (own.startsWith(outer) ? own.slice(outer.length) : "");
      const gap = /\S/.test(was) ? was : is.trimEnd() + was;
      newer += gap.replace(/\s*\n[ \t]*/g, `\n${indent}`);
    } else newer += is;
    const newStart = newer.length;
    newer += formatted.slice(match.newStart, match.newEnd);
    return { ...match, newStart, newEnd: newer.length };
  });
  // Every output ends in a line end.
  newer += gapBefore(matches.length)[1].replace(/\n?$/, "\n");
  return new Alignment(older, [{ start: 0, end: older.length, text: newer }], edges, moved);
}
