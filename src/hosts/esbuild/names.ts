import { isScript, isTypeScript } from "../../../tangle/script/kind.js";
import { declaredFormat } from "../../compile/script.js";
import { isFile } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";

/**
 * The paths by which esbuild knows the outputs that the plugin resolves. For those it reads no `package.json`, and only
 * an extension can say that one is an ES module. That decides what a default import from CommonJS means.
 */
export class Names {
  readonly #workspace: Workspace;
  readonly #files = new Map<string, string>();
  readonly #resolved = new Set<string>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  nameOf(file: string): string {
    const workspace = this.#workspace;
    this.#resolved.add(file);
    const isModule = isScript(file) && workspace.moduleAt(file) && declaredFormat(workspace, file) === "module";
    if (!isModule || /\.m[jt]s$/i.test(file)) return file;
    const extension = isTypeScript(file) ? ".mts" : ".mjs";
    const short = file.replace(/\.\w+$/, extension);
    const isTaken = isFile(short) || workspace.moduleAt(short) || (this.#files.get(short) ?? file) !== file;
    const name = isTaken ? file + extension : short;
    this.#files.set(name, file);
    return name;
  }

  fileOf(name: string): string {
    return this.#files.get(name) ?? name;
  }

  isResolvedByUs(file: string): boolean {
    return this.#resolved.has(file);
  }
}
