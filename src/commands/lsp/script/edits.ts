// Turns TypeScript's changes to a module into edits of the documents that give exactly that change, or into none.

import type ts from "typescript";
import type { DocumentEdit } from "../../../../tangle/document.js";
import { editToDocument } from "../../../../tangle/mapping/edits.js";
import { TEST_SETUP } from "../../../../tangle/part.js";
import { partAt } from "../../../../tangle/program.js";
import { isForeign } from "../../../platform/installation.js";
import type { TypeService } from "../../../typescript/service.js";
import type { VirtualModule } from "../../../workspace/modules.js";
import type { Cursor } from "../cursor.js";
import { type Copy, copiesOf, keyOf, placeOfSpan } from "./copies.js";

/** `root` takes the imports of a test. */
export function moduleEdit(
  module: VirtualModule,
  change: ts.TextChange,
  root = module.chunk,
): DocumentEdit | undefined {
  const { span, newText } = change;
  const { expansion, project, kind } = module;
  const edit = { start: span.start, end: span.start + span.length, text: newText };
  return editToDocument({ expansion, program: project.program, root, isTest: kind === "test" }, edit);
}

/** The changes that TypeScript proposes for one copy of the cursor's place. */
export interface Proposal {
  readonly copy: Copy;
  readonly changes: readonly ts.FileTextChanges[];
}

/**
 * The edits that carry out all the proposals. Undefined if one cannot be mapped, or if an edit would also change
 * a copy of its chunk for which nothing asks that. A test's set-up is the same code for every test.
 */
export function editsOf(
  types: TypeService,
  { project, document, offset }: Cursor,
  proposals: readonly Proposal[],
): DocumentEdit[] | undefined {
  const isInSetup = partAt(project.program, document, offset)?.name === TEST_SETUP;
  const edits = new Map<string, { edit: DocumentEdit; askers: Set<string> }>();
  for (const { copy, changes } of proposals) {
    for (const { fileName, textChanges, isNewFile } of changes) {
      if (types.isOfNeighbor(fileName)) return undefined;
      const module = types.moduleAt(fileName);
      for (const change of textChanges) {
        const plain =
          module || isNewFile || isForeign(fileName) ? undefined : placeOfSpan(types, copy.unit, fileName, change.span);
        const edit = module
          ? moduleEdit(module, change, isInSetup ? module.roots[0] : undefined)
          : plain && { ...plain, text: change.newText };
        if (edit === undefined) return undefined;
        const key = `${edit.end} ${keyOf(edit)}\0${edit.text}`;
        edits.set(key, {
          edit,
          askers: (edits.get(key)?.askers ?? new Set<string>()).add(`${change.span.start} ${fileName}`),
        });
      }
    }
  }
  const all = [...edits.values()];
  const isEverywhere = ({ edit, askers }: (typeof all)[number]): boolean =>
    partAt(project.program, edit.document, edit.start)?.name === TEST_SETUP ||
    new Set(copiesOf(types, edit.document, edit.start).map((copy) => `${copy.offset} ${copy.file}`)).size <=
      askers.size;
  const overlaps = (a: DocumentEdit, b: DocumentEdit): boolean =>
    a !== b && a.document === b.document && a.start < b.end && b.start < a.end;
  const isSound = all.every(isEverywhere) && !all.some(({ edit }) => all.some((other) => overlaps(edit, other.edit)));
  return isSound && all.length > 0 ? all.map(({ edit }) => edit) : undefined;
}
