import type { Document, DocumentEdit } from "../document.js";
import { type Program, partAt } from "../program.js";
import { syntaxOf } from "../syntaxes.js";
import { keepsProgram } from "./proof.js";

/** Makes two blocks of a part, so that prose can go before the line at `offset`. Undefined if an output would change. */
export function splitPart(program: Program, document: Document, offset: number): DocumentEdit[] | undefined {
  const part = partAt(program, document, offset);
  const start = document.lines.start(document.lines.lineAt(offset));
  const text = part?.body && part.body.start < start ? syntaxOf(document.path)?.breakIn(part) : undefined;
  const edits = text === undefined ? undefined : [{ document, start, end: start, text }];
  return edits && keepsProgram(program, edits) ? edits : undefined;
}
