// Takes some code out of a part, and gives it a name.

import type { DocumentEdit, Place, Range } from "../document.js";
import type { Part } from "../part.js";
import { type Program, partAt } from "../program.js";
import type { Dialect } from "../syntax.js";
import { syntaxOf } from "../syntaxes.js";
import { keepsProgram } from "./proof.js";

export interface Extraction {
  readonly edits: readonly DocumentEdit[];
  readonly name: string;
  /** Where the new reference has that name, after the edits. */
  readonly nameStart: number;
}

/** Without the marks of a list or a quote. */
function codeLinesOf({ document: { lines }, body }: Part): Range[] {
  const all: Range[] = [];
  for (let run = body; run; run = run.next)
    for (let line = lines.lineAt(run.start); line <= lines.lineAt(run.end); line++)
      all.push({ start: Math.max(run.start, lines.start(line)), end: lines.end(line) });
  return all;
}

function freeName({ fullGraph }: Program, dialect: Dialect): string {
  const names = Array.from({ length: fullGraph.count + 1 }, (_, index) =>
    index === 0 ? "new chunk" : `new chunk ${index + 1}`,
  );
  const taken = new Set(fullGraph.names());
  return names.map((name) => (dialect ? name.replaceAll(" ", "-") : name)).find((name) => !taken.has(name)) as string;
}

/** White space around the selection stays. Undefined if the selection is not code of one part, or an output would change. */
export function extractChunk(
  program: Program,
  { document, start, end }: Place,
  dialect: Dialect,
): Extraction | undefined {
  const { text } = document;
  const part = start < end ? partAt(program, document, start) : undefined;
  const lines = part ? codeLinesOf(part) : [];
  const isCode = (line: Range): boolean => /\S/.test(text.slice(Math.max(start, line.start), Math.min(end, line.end)));
  const chosen = lines.slice(lines.findIndex(isCode), lines.findLastIndex(isCode) + 1);
  const [first, last] = [chosen[0], chosen.at(-1)];
  if (!part || !first || !last || start < part.end || /[^\s>]/.test(text.slice(lines.at(-1)?.end, end)))
    return undefined;

  const written = chosen.map((line) => text.slice(line.start, line.end));
  const isWhole = !/\S/.test(
    text.slice(first.start, Math.max(first.start, start)) + text.slice(Math.min(last.end, end), last.end),
  );
  const indents = written.filter((line) => /\S/.test(line)).map((line) => line.search(/\S/));
  const top = Math.max(start, first.start);
  // The later lines of a chunk are indented as far as its reference is.
  const columns = isWhole ? [Math.min(...indents), 0] : [top - first.start + text.slice(top, first.end).search(/\S/)];
  const to = isWhole ? last.end : last.start + text.slice(last.start, Math.min(end, last.end)).trimEnd().length;
  const name = freeName(program, dialect);
  for (const column of new Set(columns)) {
    const from = first.start + column;
    const code = chosen.map((line) => text.slice(Math.min(line.start + column, line.end), Math.min(line.end, to)));
    const added = syntaxOf(document.path)?.newChunk(part, name, dialect, code);
    const edits = added && [
      { document, start: from, end: to, text: `<<${name}>>` },
      { document, ...added },
    ];
    if (edits && keepsProgram(program, edits)) return { edits, name, nameStart: from + 2 };
  }
  return undefined;
}
