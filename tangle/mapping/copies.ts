import type { Chunk } from "../chunk.js";
import type { Range } from "../document.js";
import { expand } from "../expand.js";

/** One copy of a chunk in an expansion. As a range, it is the chunk's code, from after the margin of its first line. */
export interface Copy extends Range {
  readonly chunk: Chunk;
  /** The reference that it was made for. The root has none. */
  readonly piece: number | undefined;
  /** What goes before each of its later lines. */
  readonly margin: string;
  readonly children: Copy[];
  /** Where each run of its chunk starts, but the first. */
  readonly runStarts: number[];
}

export interface CopyTree {
  readonly text: string;
  readonly root: Copy;
  /** The offsets at which copies start and end, rising. */
  readonly edges: readonly number[];
}

/** Expands a chunk, and notes which range of the text each reference gave. */
export function copyTreeOf(chunk: Chunk): CopyTree {
  type Open = { -readonly [Key in keyof Copy]: Copy[Key] };
  const { graph } = chunk;
  const root: Open = { chunk, piece: undefined, start: 0, end: 0, margin: "", children: [], runStarts: [] };
  const open = [root];
  const edges: number[] = [];
  const indented: [Open, string][] = [];
  const { text } = expand(chunk, {
    observer: {
      enter(piece, start, margin, owed) {
        const copy = {
          chunk: graph.chunk(graph.pieces.target(piece)),
          piece,
          start,
          end: start,
          margin,
          children: [],
          runStarts: [],
        };
        open.at(-1)?.children.push(copy);
        open.push(copy);
        edges.push(start);
        if (owed !== "") indented.push([copy, owed]);
      },
      leave(end) {
        (open.pop() as Open).end = end;
        edges.push(end);
      },
      nextRun: (offset) => open.at(-1)?.runStarts.push(offset),
    },
  });
  for (const [copy, owed] of indented)
    if (text.startsWith(owed, copy.start)) copy.start = Math.min(copy.start + owed.length, copy.end);
  root.end = Math.max(0, text.length - 1);
  return { text, root, edges };
}

/** A copy's code without its margin. A blank line need not have the margin. Undefined if another line lacks it. */
export function codeOf(
  text: string,
  { start, end, margin }: Pick<Copy, "start" | "end" | "margin">,
): string | undefined {
  const whole = text.slice(start, end);
  if (margin === "" || !whole.includes("\n")) return whole;
  const lines = whole.split("\n");
  for (let at = 1; at < lines.length; at++) {
    const line = lines[at] as string;
    if (!line.startsWith(margin) && /\S/.test(line)) return undefined;
    lines[at] = line.startsWith(margin) ? line.slice(margin.length) : "";
  }
  return lines.join("\n");
}
