import MagicString from "magic-string";
import { Document, type DocumentEdit, type TextEdit } from "../document.js";

/** A document after some edits, which must not overlap. Insertions at one offset keep their order. */
export function withEdits({ path, text }: Document, edits: readonly TextEdit[]): Document {
  return new Document(path, applyEdits(text, edits));
}

/** The new version of each document that some edits change. */
export function editedDocuments(edits: readonly DocumentEdit[]): Document[] {
  return Array.from(new Set(edits.map(({ document }) => document)), (document) =>
    withEdits(
      document,
      edits.filter((edit) => edit.document === document),
    ),
  );
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  // The loader often only adds a header, and then need not load the library.
  if (edits.length === 0) return text;
  const edited = new MagicString(text);
  // magic-string searches from its last edit, so edits in order take linear time.
  for (const { start, end, text: inserted } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    edited.appendLeft(start, inserted);
    if (start < end) edited.remove(start, end);
  }
  return edited.toString();
}
