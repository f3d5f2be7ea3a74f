// Writes the new lines of a chunk into its parts, and touches nothing else.

import type { Chunk } from "../chunk.js";
import { hunksBetween } from "../diff/sequences.js";
import type { Document, DocumentEdit, TextEdit } from "../document.js";
import { endOf, isConsoleTest, type Part, prefixOf } from "../part.js";
import { NEWLINE, VANISHING_REFERENCE } from "../pieces.js";
import type { Program } from "../program.js";
import type { Reading, Syntax } from "../syntax.js";
import { syntaxOf } from "../syntaxes.js";
import { withEdits } from "./apply.js";
import type { CodeLine } from "./split.js";

/** The lines of each part of a chunk. */
export type PartLines = readonly CodeLine[][];

/** A chunk's lines as its documents have them now. */
function linesOfChunk({ graph, id }: Chunk): CodeLine[] {
  const { pieces } = graph;
  const lines: CodeLine[] = [[]];
  for (let piece = graph.firstPiece(id); piece < graph.endPiece(id); piece++) {
    const kind = pieces.kind(piece);
    if (pieces.isReference(piece)) lines.at(-1)?.push({ reference: pieces.source(piece) });
    if (kind === NEWLINE || kind === VANISHING_REFERENCE) lines.push([]);
    else if (!pieces.isReference(piece))
      for (const [index, text] of pieces.source(piece).split("\n").entries()) {
        if (index > 0) lines.push([text]);
        else lines.at(-1)?.push(text);
      }
  }
  return lines;
}

/** A line as text, with a carriage return on each side of a reference. No document has that character. */
export function keyOf(line: CodeLine): string {
  return line.map((item) => (typeof item === "string" ? item : `\r${item.reference}\r`)).join("");
}

export function textOf(lines: readonly CodeLine[]): string {
  return lines.map((line) => `${keyOf(line)}\n`).join("");
}

/** Where the code starts on each line of a part, or undefined where a tab is shared with a list's indentation. */
function codeStartsOf({ document: { lines }, body }: Part): (number | undefined)[] {
  const starts: (number | undefined)[] = [];
  for (let run = body; run !== undefined; run = run.next) {
    starts.push(run.pad > 0 ? undefined : run.start);
    for (let line = lines.lineAt(run.start) + 1, last = lines.lineAt(run.end); line <= last; line++)
      starts.push(lines.start(line));
  }
  return starts;
}

/** The edit without what the old text and the new have in common at their ends. It splits no character. */
function narrowed({ text: whole }: Document, { start, end, text }: TextEdit): TextEdit {
  const shorter = Math.min(text.length, end - start);
  let [head, tail] = [0, 0];
  while (head < shorter && text[head] === whole[start + head]) head++;
  if (/[\ud800-\udbff]/.test(text[head - 1] ?? "")) head--;
  while (head + tail < shorter && text[text.length - 1 - tail] === whole[end - 1 - tail]) tail++;
  if (tail > 0 && /[\udc00-\udfff]/.test(text[text.length - tail] as string)) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** Replaces the lines from `first` up to `last`. The lines that stay keep their own line ends. */
function linesEdit({ text, lines }: Document, first: number, last: number, added: readonly string[]): TextEdit {
  if (last < lines.count)
    return { start: lines.start(first), end: lines.start(last), text: added.map((line) => `${line}\n`).join("") };
  return { start: lines.end(first - 1), end: text.length, text: added.map((line) => `\n${line}`).join("") };
}

function editsOfPart(program: Program, part: Part, was: readonly CodeLine[], is: readonly CodeLine[]): TextEdit[] {
  const hunks = hunksBetween(was.map(keyOf), is.map(keyOf));
  if (hunks.length === 0) return [];
  const { document, body } = part;
  const { text, lines } = document;
  const syntax = syntaxOf(document.path) as Syntax;
  const reading = program.readings.find((one) => one.document === document) as Reading;
  const headerEnd = (): number => syntax.codeBlocks(reading).find(({ start }) => start === part.start)?.end ?? part.end;
  const top = body ? lines.lineAt(body.start) : lines.lineAt(headerEnd()) + 1;
  const starts = codeStartsOf(part);
  const prefix = prefixOf(part);
  const isName = (name: string): boolean => program.fullGraph.find(document, name) !== undefined;
  const written: string[] = [];

  /** `old` is the index of the line that it replaces, whose prefix it keeps if that is safe. */
  function spelled(line: CodeLine, old?: number): string {
    const code = syntax.spellLine(line, isConsoleTest(part) ? "none" : reading.rules, isName);
    const start = old === undefined ? undefined : starts[old];
    const own = start === undefined ? undefined : text.slice(lines.start(top + (old as number)), start);
    const isSafe =
      own !== undefined && (own.length >= prefix.length || (text[start as number] !== "\n" && /^\S/.test(code)));
    written.push(code);
    return code === "" ? prefix.trimEnd() : (isSafe ? own : prefix) + code;
  }

  const edits = hunks.flatMap(({ oldStart, oldEnd, newStart, newEnd }) => {
    const paired = Math.min(oldEnd - oldStart, newEnd - newStart);
    const changed = Array.from({ length: paired }, (_, at) => {
      const line = top + oldStart + at;
      return narrowed(document, {
        start: lines.start(line),
        end: lines.end(line),
        text: spelled(is[newStart + at] as CodeLine, oldStart + at),
      });
    });
    if (oldEnd - oldStart === newEnd - newStart) return changed;
    return [
      ...changed,
      linesEdit(
        document,
        top + oldStart + paired,
        top + oldEnd,
        is.slice(newStart + paired, newEnd).map((line) => spelled(line)),
      ),
    ];
  });
  return [...edits, ...syntax.makeRoom(part, top + was.length, written)].filter(
    (edit) => edit.start < edit.end || edit.text !== "",
  );
}

/** The lines of each part of a chunk, as they are now. */
export function linesOfParts(chunk: Chunk): CodeLine[][] {
  const lines = linesOfChunk(chunk);
  let done = 0;
  return chunk.parts.map((part) => {
    const { document, body } = part;
    const count = body ? document.lines.lineAt(endOf(part)) - document.lines.lineAt(body.start) + 1 : 0;
    done += count;
    return lines.slice(done - count, done);
  });
}

/** The edits that give each part of a chunk these lines. */
function editsOfChunk(program: Program, chunk: Chunk, parts: PartLines): DocumentEdit[] {
  const was = linesOfParts(chunk);
  return chunk.parts.flatMap((part, index) =>
    editsOfPart(program, part, was[index] ?? [], parts[index] ?? []).map((edit) => ({
      document: part.document,
      ...edit,
    })),
  );
}

export interface EditedProgram {
  readonly edits: readonly DocumentEdit[];
  /** After the edits. */
  readonly program: Program;
  /** The chunks that changed, as they were before the edits. */
  readonly chunks: readonly Chunk[];
}

/** Gives some chunks new lines. The caller must check that the new documents mean what it wants. */
export function withLines(program: Program, lines: ReadonlyMap<Chunk, PartLines>): EditedProgram {
  const chunks: Chunk[] = [];
  const byDocument = new Map<Document, DocumentEdit[]>();
  for (const [chunk, parts] of lines) {
    const edits = editsOfChunk(program, chunk, parts);
    if (edits.length > 0) chunks.push(chunk);
    for (const edit of edits) if (!byDocument.get(edit.document)?.push(edit)) byDocument.set(edit.document, [edit]);
  }
  const documents = Array.from(byDocument, ([document, edits]) => withEdits(document, edits));
  return { edits: [...byDocument.values()].flat(), program: program.withDocuments(documents), chunks };
}
