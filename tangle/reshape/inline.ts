// Puts the code of a chunk in the place of a reference to it.

import type { Chunk } from "../chunk.js";
import type { DocumentEdit, Place } from "../document.js";
import { linesOfParts, type PartLines, withLines } from "../mapping/part-edits.js";
import type { CodeLine } from "../mapping/split.js";
import { endOf, type Part } from "../part.js";
import type { Program } from "../program.js";
import { syntaxOf } from "../syntaxes.js";
import { keepsProgram } from "./proof.js";

function isEmpty(line: CodeLine): boolean {
  return line.every((item) => item === "");
}

/** The lines of a chunk, with `code` in the place of those of its references that are chosen, by their number. */
function withCode(user: Chunk, code: readonly CodeLine[], isChosen: (number: number) => boolean): PartLines {
  let number = 0;
  return linesOfParts(user).map((lines) =>
    lines.flatMap((line) => {
      const result: CodeLine[] = [[]];
      let margin = "";
      for (const item of line) {
        const written = typeof item === "string" ? item : item.reference;
        const inner = typeof item !== "string" && isChosen(number++) ? code : [[item]];
        result.at(-1)?.push(...(inner[0] ?? []));
        for (const next of inner.slice(1)) result.push(isEmpty(next) ? [] : [margin, ...next]);
        margin += written.replace(/[^\t]/gu, " ");
      }
      // A reference on a line of its own gives no indentation to an empty line, and without code gives no line.
      const isBlank = (one: CodeLine): boolean => one.every((item) => typeof item === "string" && item.trim() === "");
      if (isBlank(line) || !isBlank(result[0] as CodeLine)) return result;
      return code.length === 0 ? [] : [[], ...result.slice(1)];
    }),
  );
}

/** With `isWhole`, it also takes the line that closes the block, and a blank one before it. */
function removalOf(part: Part, isWhole: boolean): DocumentEdit {
  const { document } = part;
  const { text, lines } = document;
  const last = lines.lineAt(isWhole ? (syntaxOf(document.path)?.blockEnd(part) as number) : endOf(part));
  const top = lines.start(lines.lineAt(part.start));
  // The mark of a list item stays.
  if (/[^\s>]/.test(text.slice(top, part.start)))
    return { document, start: part.start, end: lines.end(last), text: "" };
  const above = lines.start(Math.max(0, lines.lineAt(top) - 1));
  const start = isWhole && !/[^\s>]/.test(text.slice(above, top)) ? above : top;
  return { document, start, end: Math.min(text.length, lines.end(last) + 1), text: "" };
}

/**
 * Inlines a chunk at the reference that has `at`, or without that at all of them. Once none is left, its blocks are removed.
 * `program` is at the stage of the references. Undefined if an output would change at any stage.
 */
export function inlineChunk(
  program: Program,
  { id }: Chunk,
  at?: Place,
): { edits: DocumentEdit[]; isRemoved: boolean } | undefined {
  const { graph, fullGraph } = program;
  const code = linesOfParts(graph.chunk(id)).flat();
  const lines = new Map<Chunk, PartLines>();
  let inlined = 0;
  for (const user of graph.select(() => true)) {
    const all = Array.from(
      { length: graph.endPiece(user.id) - graph.firstPiece(user.id) },
      (_, n) => graph.firstPiece(user.id) + n,
    );
    const chosen = all
      .filter((piece) => graph.pieces.isReference(piece))
      .map((piece) => {
        const { document, start, end } = graph.pieces.place(piece);
        return (
          graph.pieces.target(piece) === id &&
          (!at || (at.document === document && start <= at.start && at.start < end))
        );
      });
    inlined += chosen.filter(Boolean).length;
    if (chosen.includes(true))
      lines.set(
        user,
        withCode(user, code, (number) => chosen[number] === true),
      );
  }
  if (inlined === 0) return undefined;
  const uses = fullGraph
    .select(() => true)
    .flatMap((user) => [...user.references()].filter(({ target }) => target.id === id));
  const { parts } = fullGraph.chunk(id);
  const isRemoved = uses.length === inlined && !parts.some(({ file }) => file);
  const { edits } = withLines(program, lines);
  const candidates = (isRemoved ? [true, false] : [true]).map((isWhole) => [
    ...edits,
    ...(isRemoved ? parts.map((part) => removalOf(part, isWhole)) : []),
  ]);
  const proven = candidates.find((one) => keepsProgram(program, one));
  return proven && { edits: proven, isRemoved };
}
