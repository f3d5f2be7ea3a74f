import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import type { Output } from "../../tangle/part.js";
import { readText } from "../platform/decode.js";
import { DiagnosticError } from "../platform/errors.js";
import { findUpward, isFile } from "../platform/paths.js";
import { fileOfOutput, type Project } from "../project/project.js";
import { catalog } from "./workspace.js";

/** Where settings are read from: the disk, with a project's JSON outputs laid over it. */
export class ConfigFiles {
  readonly #project: Project | undefined;
  readonly #outputs = new Map<string, Output>();

  constructor(project?: Project) {
    this.#project = project;
    for (const output of project?.program.outputs ?? [])
      if (project && output.path.endsWith(".json")) this.#outputs.set(fileOfOutput(project, output), output);
  }

  isOutput(file: string): boolean {
    return this.#outputs.has(file);
  }

  has(file: string): boolean {
    return this.isOutput(file) || isFile(file);
  }

  /** Throws the faults that stand in the way of an output. */
  read(file: string): string {
    const chunk = this.#outputs.get(file)?.chunk;
    if (chunk === undefined) return readText(file).document?.text ?? "";
    const errors = this.#project?.errorsOf(chunk) ?? [];
    if (errors.length > 0) throw new DiagnosticError(errors);
    return expand(chunk).text;
  }

  /** A fault in one of these files. For an output, it stands where the document names the file. */
  fault(file: string, message: string): DiagnosticError {
    return new DiagnosticError([error(message, this.#outputs.get(file)?.place ?? placeOfFile(file))]);
  }
}

/** Stands for the project of the modules that have none. */
const NO_PROJECT = {};

/**
 * Makes a look-up of the nearest file called `name` above a module, among the documents that the module is read with
 * and on the disk. Each is parsed once for as long as the catalog keeps those documents.
 */
export function nearestConfig<T>(
  name: string,
  parse: (file: string, files: ConfigFiles) => T,
): (module: string) => T | undefined {
  const byProject = new WeakMap<object, { files: ConfigFiles; byFolder: Map<string, T | undefined> }>();
  return (module) => {
    const project = catalog.projectOf(module);
    const known = byProject.get(project ?? NO_PROJECT) ?? { files: new ConfigFiles(project), byFolder: new Map() };
    byProject.set(project ?? NO_PROJECT, known);
    const { files, byFolder } = known;
    const folder = path.dirname(module);
    if (!byFolder.has(folder)) {
      const file = findUpward(folder, [name], (one) => files.has(one));
      const home = file === undefined ? folder : path.dirname(file);
      if (!byFolder.has(home)) byFolder.set(home, file === undefined ? undefined : parse(file, files));
      byFolder.set(folder, byFolder.get(home));
    }
    return byFolder.get(folder);
  };
}
