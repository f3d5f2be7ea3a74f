import type { Place } from "../../../../tangle/document.js";
import { isForeign } from "../../../platform/installation.js";
import type { Workspace } from "../../../typescript/service.js";
import { ALIAS } from "../../../workspace/tests/scope.js";
import type { Cursor } from "../cursor.js";
import { refuse } from "../refusal.js";
import type { Edit } from "../texts.js";
import { copiesOf, keyOf, PREFERENCES, placeOf } from "./copies.js";
import { occurrences } from "./navigation.js";

/** The name at the cursor. Undefined if there is no code there. Throws the reason if it cannot be renamed. */
export function renamable(workspace: Workspace, { document, offset }: Cursor): Place | undefined {
  const places = copiesOf(workspace, document, offset).map(({ unit, file, offset: at }) => {
    const info = unit.service.getRenameInfo(file, at, PREFERENCES);
    return info.canRename ? placeOf(workspace, unit, file, info.triggerSpan) : refuse(info.localizedErrorMessage);
  });
  return places[0];
}

/** All of a rename, or none of it. */
export function rename(workspace: Workspace, cursor: Cursor, name: string): Edit[] | undefined {
  if (renamable(workspace, cursor) === undefined) return undefined;
  if (/[\r\n]|<</.test(name) || name === "") refuse("That is no name.");
  const edits = new Map<string, Edit>();
  const all = occurrences(workspace, cursor, ({ unit, file, offset }) =>
    unit.service.findRenameLocations(file, offset, false, false, PREFERENCES),
  );
  for (const { found, place } of all) {
    const {
      fileName,
      textSpan: { start, length },
      prefixText = "",
      suffixText = "",
    } = found;
    const text = workspace.files.readFile(fileName) ?? "";
    const old = text.slice(start, start + length);
    if (isForeign(fileName)) refuse(`${old} is also in a package.`);
    if (workspace.isOfNeighbour(fileName)) refuse(`${old} is also in another project's documents.`);
    if (place?.document.text.slice(place.start, place.end) !== old)
      refuse(`${old} also stands where no document has it in one piece.`);
    // In its test, this import goes on under its old name.
    const isHeld =
      text.startsWith(` as ${ALIAS}`, start + length) &&
      !/^\s+as\s/.test(place.document.text.slice(place.end, place.end + 100));
    const edit = { ...place, text: prefixText + name + (isHeld ? ` as ${old}` : suffixText) };
    if ((edits.get(keyOf(edit))?.text ?? edit.text) !== edit.text)
      refuse(`The uses of a chunk need different edits to rename ${old}.`);
    edits.set(keyOf(edit), edit);
  }
  return [...edits.values()];
}
