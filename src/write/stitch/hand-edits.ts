// Finds the outputs that were edited, and what each edit started from.

import { isUtf8 } from "node:buffer";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { expand } from "../../../tangle/expand.js";
import { readIfPresent } from "../../platform/files.js";
import { isFile, isInside, realPath, showPath } from "../../platform/paths.js";
import { fileOfOutput, type Project } from "../../project/project.js";
import type { Base, Comparison, Sides } from "../sides/evidence.js";
import { refusalOf } from "../sides/refusals.js";

export interface HandEdit extends Comparison {
  /** What the file was edited from. */
  readonly base: Base & { readonly code: string };
}

export function hasChanged({ finding }: Comparison): boolean {
  return finding.side !== "documents" && finding.side !== "git";
}

/** Compares each output whose file exists. */
export function compareFiles(project: Project, sides: Sides): Comparison[] {
  return project.program.outputs.flatMap((output) => {
    const file = fileOfOutput(project, output);
    // A link out of the project is refused when the outputs are written.
    const bytes = isFile(file) && isInside(project.root, realPath(file)) ? readIfPresent(file) : undefined;
    return bytes ? sides.compare(output, file, bytes, expand(output.chunk).text) : [];
  });
}

/** With `force`, a file is taken as right if it is unknown which side changed, or if it is empty. */
export function handEditOf(changed: Comparison, sides: Sides, force = false): HandEdit | Diagnostic {
  const { output, file, existing, bare, bytes, finding } = changed;
  const name = showPath(file);
  if (!isUtf8(bytes))
    return error(`${name} is not UTF-8, so its edits cannot be read`, output.place, { fix: "save it as UTF-8" });
  if (!force && !/\S/.test(existing.code) && /\S/.test(bare)) {
    const fix = "delete the file to regenerate it, or pass --force to delete all its code from the documents";
    return error(`${name} is empty`, output.place, { fix });
  }
  if (finding.side === "file")
    return { ...changed, base: { ...sides.withDocuments(finding.base, file), code: finding.base.code } };
  return finding.side === "unknown" && force
    ? { ...changed, base: { code: bare } }
    : (refusalOf(changed) as Diagnostic);
}
