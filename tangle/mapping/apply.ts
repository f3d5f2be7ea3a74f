import MagicString from "magic-string";
import { Document, type TextEdit } from "../document.js";

/** A document after some edits, which must not overlap. Insertions at one offset keep their order. */
export function withEdits({ path, text }: Document, edits: readonly TextEdit[]): Document {
  const edited = new MagicString(text);
  for (const { start, end } of edits) if (start < end) edited.remove(start, end);
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end))
    edited.appendLeft(edit.start, edit.text);
  return new Document(path, edited.toString());
}
