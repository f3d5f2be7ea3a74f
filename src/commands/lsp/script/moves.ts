import type { DocumentEdit } from "../../../../tangle/document.js";
import { withForwardSlashes } from "../../../platform/paths.js";
import type { TypeService } from "../../../typescript/service.js";
import type { VirtualModule } from "../../../workspace/modules.js";
import { FORMAT, PREFERENCES } from "./copies.js";
import { editsOf } from "./edits.js";

/** The new imports of a plain file that moves, in the modules that `stay`. The editor's own TypeScript sees to plain importers. */
export function importEdits(
  types: TypeService,
  from: string,
  to: string,
  stays: (module: VirtualModule) => boolean,
): DocumentEdit[] {
  const [old, now] = [withForwardSlashes(from), withForwardSlashes(to)];
  const proposals = types.units
    .filter(({ program }) => program.getSourceFile(old))
    .map((unit) => ({
      copy: { unit, file: old, offset: 0, module: undefined, use: undefined },
      changes: unit.service.getEditsForFileRename(old, now, FORMAT, PREFERENCES).filter(({ fileName }) => {
        const module = types.moduleAt(fileName);
        return module !== undefined && stays(module) && !types.isOfNeighbor(fileName);
      }),
    }));
  return editsOf(types, { project: types.workspace.project }, proposals) ?? [];
}
