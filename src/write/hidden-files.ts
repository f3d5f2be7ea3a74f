import fs from "node:fs";
import { type Diagnostic, warning } from "../../tangle/diagnostic.js";
import { unlessSystemError } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { isFile, relativePath, showPath } from "../platform/paths.js";
import type { Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import { type Existing, examine, likeness } from "./ownership.js";
import { EDITED_ADVICE } from "./sides/refusals.js";
import { Records } from "./state.js";

const recordsOf = memoized(({ root }: Project) => new Records(root));

/** Warns of each output that is used in place of a different file on disk, unless litmap wrote that file. */
export function hiddenFileWarnings(modules: Iterable<VirtualModule>): Diagnostic[] {
  return [...modules].flatMap((module) => {
    const { file, project, chunk, kind } = module;
    const isOnDisk = kind === "output" && isFile(file) && module.errors.length === 0;
    const bytes = isOnDisk ? unlessSystemError(() => fs.readFileSync(file)) : undefined;
    // The disk has the last stage.
    if (bytes === undefined || project.stage !== undefined) return [];
    const records = recordsOf(project);
    const look = (): Existing => examine(file, bytes, records.stored.get(relativePath(project.root, file)));
    // The file may have been written since the records were read.
    const first = look();
    const existing = !first.isOurs && records.reload() ? look() : first;
    if (existing.isOurs || likeness(file, existing, module.expansion.text, project.settings.dialect)) return [];
    const [which, fix] = existing.wasOurs
      ? ["has been edited since litmap wrote it", EDITED_ADVICE]
      : [
          "litmap did not write",
          'rename one of the two, or exclude this document with the "documents" setting in litmap.json',
        ];
    const place = chunk.parts.find((part) => part.file)?.file ?? chunk.header;
    return warning(`the code in this document is used instead of the file ${showPath(file)}, which ${which}`, place, {
      fix,
    });
  });
}
