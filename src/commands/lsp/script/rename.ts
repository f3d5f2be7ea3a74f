import type { DocumentEdit, Place } from "../../../../tangle/document.js";
import { isForeign } from "../../../platform/installation.js";
import { renamePlaceOf } from "../../../typescript/renames.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Cursor } from "../cursor.js";
import { refuse } from "../refusal.js";
import { copiesOf, keyOf, PREFERENCES, placeOfSpan } from "./copies.js";
import { occurrencesInAllStages } from "./stages.js";

/** The name at the cursor. Undefined if there is no code there. Throws the reason if it cannot be renamed. */
export function renamable(types: TypeService, { document, offset }: Cursor): Place | undefined {
  const places = copiesOf(types, document, offset).map(({ unit, file, offset: at }) => {
    const info = unit.service.getRenameInfo(file, at, PREFERENCES);
    return info.canRename ? placeOfSpan(types, unit, file, info.triggerSpan) : refuse(info.localizedErrorMessage);
  });
  return places[0];
}

/** All of a rename, or none of it. */
export function rename(types: TypeService, cursor: Cursor, name: string): DocumentEdit[] | undefined {
  if (renamable(types, cursor) === undefined) return undefined;
  if (/[\r\n]|<</.test(name) || name === "") refuse("The new name is not valid.");
  const edits = new Map<string, DocumentEdit>();
  const all = occurrencesInAllStages(types, cursor, ({ unit, file, offset }) =>
    unit.service.findRenameLocations(file, offset, false, false, PREFERENCES),
  );
  for (const { found, place } of all) {
    const { fileName, textSpan } = found;
    const text = types.files.readFile(fileName) ?? "";
    const old = text.slice(textSpan.start, textSpan.start + textSpan.length);
    if (isForeign(fileName)) refuse(`Cannot rename ${old}, because it also appears in an installed package.`);
    if (types.isOfNeighbor(fileName))
      refuse(`Cannot rename ${old}, because it also appears in another project's documents.`);
    const at =
      renamePlaceOf(found, text, place) ??
      refuse(`Cannot rename ${old}, because one occurrence is split across chunks or is not written in a document.`);
    const edit = { ...at, text: at.prefixText + name + at.suffixText };
    if ((edits.get(keyOf(edit))?.text ?? edit.text) !== edit.text)
      refuse(
        `Cannot rename ${old}, because it is in a chunk that is used in several places, which need different edits.`,
      );
    edits.set(keyOf(edit), edit);
  }
  return [...edits.values()];
}
