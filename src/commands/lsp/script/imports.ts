import type { DocumentEdit } from "../../../../tangle/document.js";
import { isScript } from "../../../../tangle/script/kind.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Cursor } from "../cursor.js";
import { FORMAT, PREFERENCES } from "./copies.js";
import { editsOf, type Proposal } from "./edits.js";

/** Sorts and prunes the imports of the outputs that a document has a share in, wherever those imports are written. */
export function organizeImports(types: TypeService, cursor: Cursor): DocumentEdit[] | undefined {
  const proposals = [...types.files.modules.values()].flatMap((module): Proposal[] => {
    const file = module.posixPath;
    if (module.kind !== "output" || !isScript(file) || module.errors.length > 0) return [];
    const { text, spans } = module.expansion;
    const unit = spans.documents.includes(cursor.document)
      ? types.units.find(({ job, program }) => job.roots.includes(file) && program.getSourceFile(file))
      : undefined;
    // In code that does not parse, an import that is needed may seem unused.
    if (unit === undefined || unit.service.getSyntacticDiagnostics(file).length > 0) return [];
    const changes = unit.service.organizeImports({ type: "file", fileName: file }, FORMAT, PREFERENCES);
    const isChange = changes.some(({ textChanges }) =>
      textChanges.some(({ span, newText }) => text.slice(span.start, span.start + span.length) !== newText),
    );
    return isChange ? [{ copy: { unit, file, offset: 0, module, use: undefined }, changes }] : [];
  });
  // Outputs that share a chunk of imports must agree on it. If they do not, the others are still organized.
  const possible = (): Proposal[] => proposals.filter((proposal) => editsOf(types, cursor, [proposal]));
  return editsOf(types, cursor, proposals) ?? editsOf(types, cursor, possible());
}
