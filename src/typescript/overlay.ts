import path from "node:path";
import type { Module } from "./modules.js";

export interface Entries {
  readonly files: Iterable<string>;
  readonly directories: Iterable<string>;
}

/** Modules by their paths, and the folders that the outputs among them would make. Paths have forward slashes. */
export class Overlay {
  readonly modules: ReadonlyMap<string, Module>;
  readonly #folders = new Map<string, Record<keyof Entries, Set<string>>>();

  /** Of two modules with one path, the later counts. */
  constructor(modules: readonly Module[]) {
    this.modules = new Map(modules.map((module) => [module.file, module]));
    for (const { file, kind } of this.modules.values()) if (kind === "output") this.#list(file, "files");
  }

  /** Undefined for a folder with no output below it. */
  entriesOf(folder: string): Entries | undefined {
    return this.#folders.get(folder.replace(/(?<=.)\/$/, ""));
  }

  #list(file: string, kind: keyof Entries): void {
    const folder = path.posix.dirname(file);
    if (folder === file) return;
    if (!this.#folders.has(folder)) {
      this.#folders.set(folder, { files: new Set(), directories: new Set() });
      this.#list(folder, "directories");
    }
    this.#folders.get(folder)?.[kind].add(path.posix.basename(file));
  }
}
