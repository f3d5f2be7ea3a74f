import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { DiagnosticError } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { findUpward, isFile } from "../platform/paths.js";
import type { Project } from "../project/project.js";
import { modulesOf, type VirtualModule } from "./modules.js";
import type { Workspace } from "./workspace.js";

/** Where settings are read from: the disk, with a project's outputs laid over it. */
export class ConfigFiles {
  readonly #outputs: ReadonlyMap<string, VirtualModule> | undefined;

  constructor(project: Project | undefined) {
    this.#outputs = project && modulesOf(project);
  }

  has(file: string): boolean {
    return this.#outputs?.has(file) || isFile(file);
  }

  /** Undefined if the file is not an output. Throws the errors that stand in the way of one. */
  readOutput(file: string): string | undefined {
    return this.#outputs?.get(file)?.load().text;
  }

  /** An error in one of these files. For an output, it stands where the document names the file. */
  errorIn(file: string, message: string): DiagnosticError {
    const header = this.#outputs?.get(file)?.chunk.header;
    return new DiagnosticError([error(message, header?.file ?? header ?? placeOfFile(file))]);
  }
}

/**
 * Makes a look-up of the nearest file called `name` above a module, among the documents that the module is read with
 * and on the disk. Each is parsed once for as long as the workspace keeps those documents.
 */
export function nearestConfig<T>(
  name: string,
  parse: (file: string, files: ConfigFiles) => T,
): (workspace: Workspace, module: string) => T | undefined {
  const cacheOf = memoized(() => new Map<string, T | undefined>());
  return (workspace, module) => {
    const project = workspace.projectOf(module);
    const byFolder = cacheOf(project ?? workspace.projects.revision);
    const folder = path.dirname(module);
    if (!byFolder.has(folder)) {
      const files = new ConfigFiles(project);
      const file = findUpward(folder, [name], (one) => files.has(one));
      const home = file === undefined ? folder : path.dirname(file);
      if (!byFolder.has(home)) byFolder.set(home, file === undefined ? undefined : parse(file, files));
      byFolder.set(folder, byFolder.get(home));
    }
    return byFolder.get(folder);
  };
}
