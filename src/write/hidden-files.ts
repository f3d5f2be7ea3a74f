import fs from "node:fs";
import { type Diagnostic, warning } from "../../tangle/diagnostic.js";
import { unlessSystemError } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { isFile, relativePath, showPath } from "../platform/paths.js";
import { formatDiagnostics } from "../platform/terminal.js";
import type { Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import { examine, likeness } from "./ownership.js";
import { Records } from "./state.js";

const recordsOf = memoized(({ root }: Project) => new Records(root).stored);

/** Warns of each output that is used in place of a different file on disk, unless litmap wrote that file. */
export function hiddenFileWarnings(modules: Iterable<VirtualModule>): Diagnostic[] {
  return [...modules].flatMap((module) => {
    const { file, project, chunk, kind } = module;
    const isOnDisk = kind === "output" && isFile(file) && module.errors.length === 0;
    const bytes = isOnDisk ? unlessSystemError(() => fs.readFileSync(file)) : undefined;
    if (bytes === undefined) return [];
    const existing = examine(file, bytes, recordsOf(project).get(relativePath(project.root, file)));
    if (existing.isOurs || likeness(existing, module.expansion.text, project.settings.dialect)) return [];
    const [which, fix] = existing.wasOurs
      ? [
          "has been edited since litmap wrote it",
          "copy the edit into the document, or discard it with litmap tangle --force",
        ]
      : [
          "litmap did not write",
          'rename this output or that file, or leave this document out with the "documents" setting',
        ];
    const place = chunk.parts.find((part) => part.file)?.file ?? chunk.header;
    return warning(`this output is used in place of the file ${showPath(file)}, which ${which}`, place, { fix });
  });
}

/** For a loader or a plugin: prints, once each, the warnings that a command would give for a module. */
export function warnOnLoad(): (module: VirtualModule, isImported: boolean) => void {
  const said = new Set<string>();
  return (module, isImported) => {
    for (const found of [...(isImported ? module.project.leftOut() : []), ...hiddenFileWarnings([module])]) {
      const text = formatDiagnostics([found]);
      // The thread of Node's module hooks may not pass on `process.stderr` before the program ends.
      if (!said.has(text)) fs.writeSync(2, text);
      said.add(text);
    }
  };
}
