import fs from "node:fs";
import path from "node:path";
import { currentFolder, isFile, pathOfUrl, relativePath } from "../platform/paths.js";
import { fileOfOutput, type Project } from "../project/project.js";

/**
 * Tells which words of a log name a file: one on disk, or an output of the current directory's project.
 * Nearly all are times, addresses or keys, so a relative name is first held to what the folder has in it.
 */
export class Names {
  readonly #outputs: ReadonlySet<string>;
  readonly #firstSegments: ReadonlySet<string>;

  constructor(project: Project) {
    const outputs = project.program.outputs.map((output) => fileOfOutput(project, output));
    this.#outputs = new Set(outputs);
    this.#firstSegments = new Set([
      ".",
      "..",
      ...fs.readdirSync("."),
      ...outputs.map((file) => relativePath(currentFolder(), file).split("/")[0] as string),
    ]);
  }

  /** The absolute path that a name stands for, if that is a file. */
  fileOf(name: string): string | undefined {
    const isUrl = name.startsWith("file://");
    // What follows `https:` is not a path.
    const isAbsolute = path.isAbsolute(name) && !name.startsWith("//");
    if (!isUrl && !isAbsolute && !this.#firstSegments.has(/^[^/\\]*/.exec(name)?.[0] ?? "")) return undefined;
    const file = isUrl ? pathOfUrl(name) : path.resolve(currentFolder(), name);
    return file !== undefined && (this.#outputs.has(file) || isFile(file)) ? file : undefined;
  }
}
