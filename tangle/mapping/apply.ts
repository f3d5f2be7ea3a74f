import MagicString from "magic-string";
import { Document, type TextEdit } from "../document.js";

/** A document after some edits, which must not overlap. Insertions at one offset keep their order. */
export function withEdits({ path, text }: Document, edits: readonly TextEdit[]): Document {
  return new Document(path, applyEdits(text, edits));
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const edited = new MagicString(text);
  // magic-string searches from its last edit, so edits in order take linear time.
  for (const { start, end, text: inserted } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    edited.appendLeft(start, inserted);
    if (start < end) edited.remove(start, end);
  }
  return edited.toString();
}
