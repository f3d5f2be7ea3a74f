import type { Chunk } from "../chunk.js";
import type { DocumentEdit, TextEdit } from "../document.js";
import { prefixOf } from "../part.js";
import { type Program, partAt } from "../program.js";
import { syntaxOf } from "../syntaxes.js";
import { rangeToDocument, type UsedPlace } from "./ranges.js";
import type { Expansion, Use } from "./spans.js";

export interface EditedOutput {
  readonly expansion: Expansion;
  readonly program: Program;
  /** The chunk that takes new imports. */
  readonly root: Chunk;
  readonly isTest: boolean;
}

const IMPORT = /^\s*import\s/;
/** The line that an import ends on. */
const END_OF_IMPORT = /(?:^\s*import|\bfrom)\s*["'][^"']*["']/;

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 200))?.[0] ?? "";
}

/** What goes before the lines of a use: the width of all that stands before its references. */
function marginOf(program: Program, use: Use | undefined): string {
  if (use === undefined) return "";
  const { document, start } = use.reference;
  const part = partAt(program, document, start);
  const before = document.text.slice(
    document.lines.start(document.lines.lineAt(start)) + (part ? prefixOf(part).length : 0),
    start,
  );
  return marginOf(program, use.outer) + before.replace(/[^\t]/gu, " ");
}

/** New code as it must be written in a part. Undefined if it would end the part. */
function writtenIn(output: EditedOutput, place: UsedPlace, code: string): DocumentEdit | undefined {
  const { document, start, end, use } = place;
  const part = partAt(output.program, document, start);
  if (part === undefined) return undefined;
  const margin = marginOf(output.program, use);
  const [first, ...later] = code.split("\n");
  const lines = [
    first,
    ...later.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line.trimStart())),
  ];
  if (later.some((line) => syntaxOf(document.path)?.endsPart(line))) return undefined;
  const text = lines.join(`\n${prefixOf(part)}`);
  return {
    document,
    start,
    end,
    text: output.program.readings.some((one) => one.document === document && one.rules === "entangled")
      ? text
      : text.replaceAll("<<", "@<<"),
  };
}

function before(output: EditedOutput, offset: number): UsedPlace | undefined {
  const found = rangeToDocument(output.expansion, offset, offset + 1);
  return found && { ...found, end: found.start };
}

function after(output: EditedOutput, offset: number): UsedPlace | undefined {
  const found = rangeToDocument(output.expansion, offset - 1, offset);
  return found && { ...found, start: found.end };
}

function topOf({ parts }: Chunk): UsedPlace | undefined {
  const part = parts.find(({ body }) => body);
  return part?.body && { document: part.document, start: part.body.start, end: part.body.start };
}

/** Whole lines that go between two others, which may be from different chunks. An import joins the chunk of its neighbours. */
function linesInsertion(output: EditedOutput, offset: number, code: string): DocumentEdit | undefined {
  const { text } = output.expansion;
  const previous = text.slice(text.lastIndexOf("\n", offset - 2) + 1, Math.max(0, offset - 1));
  const nextStart = offset + indentAt(text, offset + 1).length;
  const isImport = IMPORT.test(code);
  if (isImport && (output.isTest || (offset === 0 && !IMPORT.test(text.slice(0, 200))))) {
    const top = topOf(output.root);
    return top && writtenIn(output, top, code);
  }
  const end = offset > 0 ? after(output, offset - 1) : undefined;
  const next = before(output, nextStart);
  if (end && (next === undefined || (isImport && END_OF_IMPORT.test(previous))))
    return writtenIn(output, end, `\n${code.slice(0, -1)}`);
  return next && writtenIn(output, next, code.trimStart() + text.slice(offset, nextStart));
}

/** The place of one part that is copied, with nothing else but indentation, to a place of a module. */
function placeOfRange(output: EditedOutput, start: number, end: number): UsedPlace | undefined {
  const { spans } = output.expansion;
  const [first, last] = [before(output, start), after(output, end)];
  if (!first || !last || first.document !== last.document || last.end < first.start) return undefined;
  for (let span = spans.lastAtOrBefore(start); span < spans.count && spans.start(span) < end; span++)
    if (spans.use(span) !== first.use) return undefined;
  const { document } = first;
  const isOnePart =
    partAt(output.program, document, first.start)?.start === partAt(output.program, document, last.end)?.start;
  // A reference to an empty chunk leaves no trace in the module.
  const hasReference = /(?<!@)<<.*>>/.test(document.text.slice(first.start, last.end));
  return isOnePart && !hasReference ? { ...first, end: last.end } : undefined;
}

function replacement(output: EditedOutput, from: number, to: number, code: string): DocumentEdit | undefined {
  const { text } = output.expansion;
  // The indentation before a line, and the end of a part's last line, may belong to other chunks.
  let start = from;
  while (start < to && /[ \t]/.test(text[start] as string) && before(output, start) === undefined) start++;
  const inserted = code.replace(new RegExp(`^[ \\t]{0,${start - from}}`), "");
  const isLastLine = text[to - 1] === "\n" && /(?:^|\n)$/.test(code) && placeOfRange(output, start, to) === undefined;
  const place = placeOfRange(output, start, isLastLine ? to - 1 : to);
  return place && writtenIn(output, place, isLastLine ? inserted.replace(/\n$/, "") : inserted);
}

/** The edit of a document that makes exactly this edit to an output. Undefined if there is none. */
export function editToDocument(
  output: EditedOutput,
  { start, end, text: newText }: TextEdit,
): DocumentEdit | undefined {
  if (end > start) return replacement(output, start, end, newText);
  const isAtLineStart = start === 0 || output.expansion.text[start - 1] === "\n";
  if (isAtLineStart && newText.endsWith("\n")) return linesInsertion(output, start, newText);
  const place = after(output, start) ?? before(output, start);
  return place && writtenIn(output, place, newText);
}
