import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { pathKey, reservedFolder } from "../../tangle/outputs.js";
import type { Output } from "../../tangle/part.js";
import { isScript } from "../../tangle/script/kind.js";
import { isInside, realPath, relativePath, showPath, statOf, upwardFrom } from "../platform/paths.js";
import { CONFIG_FILES } from "../project/config.js";
import type { Project } from "../project/project.js";

/** Where an output goes, with links followed. */
export interface Target {
  readonly output: Output;
  /** As named, below the output folder. */
  readonly file: string;
  readonly real: string;
  /** Where its map goes, if it is a script. */
  readonly realMap: string | undefined;
  /** It is a Markdown or noweb file without chunks, which may be an earlier run's output or someone's prose. */
  readonly isProse: boolean;
}

/** Why a file, given with its links followed, is out of bounds. Undefined if it is not. */
export function outOfBounds(project: Project, outDir: string, real: string): string | undefined {
  if (!isInside(outDir, real))
    return `leads out of ${outDir === project.root ? "the project's root" : "--out-dir"} by a link`;
  const reserved = reservedFolder(relativePath(project.root, real).replace(/^(?:\.\.\/)+/, ""));
  return reserved && `is in ${reserved}`;
}

export function obstacle(real: string): string | undefined {
  for (const at of upwardFrom(real)) {
    const stat = statOf(at);
    if (stat === undefined) continue;
    if (at === real) return stat.isFile() ? undefined : "exists, and is not a file";
    return stat.isDirectory() ? undefined : `needs a folder where ${showPath(at)} is a file`;
  }
  return undefined;
}

/** Follows each output to its place on disk, and refuses the places where nothing may be written, even by force. */
export function findTargets(
  project: Project,
  outDir: string,
  hasMapFiles: boolean,
  diagnostics: Diagnostic[],
): Target[] {
  const documents = new Map(
    project.program.readings.map((reading) => [pathKey(realPath(reading.document.path)), reading]),
  );
  const configs = new Set(CONFIG_FILES.map((name) => pathKey(path.join(project.root, name))));
  const claimed = new Map<string, Output>();

  function claim(output: Output, name: string, real: string): boolean {
    const key = pathKey(real);
    const other = claimed.get(key);
    claimed.set(key, output);
    const refusal =
      outOfBounds(project, outDir, real) ??
      obstacle(real) ??
      (documents.get(key)?.parts.count ? "would overwrite a document" : undefined) ??
      (configs.has(key) ? "would overwrite the project's configuration" : undefined) ??
      (other && "is claimed twice");
    if (refusal === undefined) return true;
    const notes = other ? [{ message: `${other.path} claims the same file`, place: other.place }] : [];
    diagnostics.push(error(`output ${name} ${refusal}`, output.place, { notes }));
    return false;
  }

  return project.program.outputs.flatMap((output) => {
    const file = path.join(outDir, output.path);
    const real = realPath(file);
    const realMap = isScript(file) ? realPath(`${file}.map`) : undefined;
    const isFree =
      claim(output, output.path, real) && (!realMap || !hasMapFiles || claim(output, `${output.path}.map`, realMap));
    return isFree ? [{ output, file, real, realMap, isProse: documents.has(pathKey(real)) }] : [];
  });
}
