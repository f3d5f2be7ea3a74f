import type ts from "typescript";
import type { DocumentEdit, Place } from "../../tangle/document.js";
import { ALIAS } from "../workspace/tests/scope.js";

/** A place to rename. Its `text` is the old name. */
export interface RenamePlace extends DocumentEdit {
  readonly prefixText: string;
  readonly suffixText: string;
}

/** What a rename in `code` comes to at `place`. Undefined if no document has the name there in one piece. */
export function renamePlaceOf(
  found: ts.RenameLocation,
  code: string,
  place: Place | undefined,
): RenamePlace | undefined {
  const { textSpan, prefixText = "", suffixText = "" } = found;
  const end = textSpan.start + textSpan.length;
  const text = code.slice(textSpan.start, end);
  if (place?.document.text.slice(place.start, place.end) !== text) return undefined;
  // In its test, this import goes on under its old name.
  const isHeld =
    code.startsWith(` as ${ALIAS}`, end) && !/^\s+as\s/.test(place.document.text.slice(place.end, place.end + 100));
  return { ...place, text, prefixText, suffixText: isHeld ? ` as ${text}` : suffixText };
}
