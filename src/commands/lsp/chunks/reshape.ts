// The refactorings that rearrange a document, and leave its program as it is.

import { CodeActionKind } from "vscode-languageserver";
import { withEdits } from "../../../../tangle/mapping/apply.js";
import { partAt } from "../../../../tangle/program.js";
import { extractChunk } from "../../../../tangle/reshape/extract.js";
import { inlineChunk } from "../../../../tangle/reshape/inline.js";
import { splitPart } from "../../../../tangle/reshape/split.js";
import type { Cursor } from "../cursor.js";
import type { Refactoring } from "./fixes.js";
import { mentionsOf, namingAt } from "./names.js";

export function extraction({ project, document, offset }: Cursor, end: number): Refactoring[] {
  const found = extractChunk(project.program, { document, start: offset, end }, project.settings.dialect);
  if (found === undefined) return [];
  const { edits, name, nameStart: start } = found;
  const naming = { document: withEdits(document, edits), start, end: start + name.length };
  return [{ title: "Extract to a chunk", kind: `${CodeActionKind.RefactorExtract}.chunk`, edits, naming }];
}

/** On a reference, it inlines that one. On a chunk's header, it inlines all. */
export function inlining(cursor: Cursor): Refactoring[] {
  const { project, document, offset } = cursor;
  const part = partAt(project.program, document, offset);
  const naming = part && namingAt(cursor);
  const isReference = part?.body !== undefined && offset >= part.body.start;
  const found = naming && inlineChunk(project.program, naming.chunk, isReference ? naming : undefined);
  if (!naming || !found) return [];
  const { name } = naming.chunk;
  // Where the prose names a chunk that is gone, its words stay.
  const mentions = found.isRemoved ? mentionsOf(project, naming.chunk) : [];
  const unlinked = mentions.map((one) => ({
    document: one.document,
    start: one.start - 2,
    end: one.end + 2,
    text: name,
  }));
  return [
    {
      title: `Inline <<${name}>>`,
      kind: `${CodeActionKind.RefactorInline}.chunk`,
      edits: [...found.edits, ...unlinked],
    },
  ];
}

export function splitting({ project, document, offset }: Cursor): Refactoring[] {
  const edits = splitPart(project.program, document, offset);
  return edits
    ? [{ title: "Split the block above this line", kind: `${CodeActionKind.RefactorRewrite}.split`, edits }]
    : [];
}
