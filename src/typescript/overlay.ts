import path from "node:path";
import type { Entries } from "../platform/private-apis/typescript.js";
import type { VirtualModule } from "../workspace/modules.js";

type Folder = Record<keyof Entries, Set<string>>;

/** Modules by their paths, and the folders that the outputs among them would make. Paths have forward slashes. */
export class Overlay {
  readonly modules: ReadonlyMap<string, VirtualModule>;
  readonly #folders = new Map<string, Folder>();

  constructor(modules: readonly VirtualModule[]) {
    this.modules = new Map(modules.map((module) => [module.posixPath, module]));
    for (const { posixPath, kind } of modules) if (kind === "output") this.#list(posixPath, "files");
  }

  /** Undefined for a folder with no output below it. */
  entriesOf(folder: string): Folder | undefined {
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
