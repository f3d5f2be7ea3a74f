import { type BundlerModule, bundlerModule } from "../../compile/bundler-module.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import type { Workspace } from "../../workspace/workspace.js";

/** How an output differs from what the dev server was given. One that `failed` gave an error in place of its code. */
export type Staleness = "failed" | "changed" | "moved";

/** What the dev server was told of the outputs, so that an edit updates just the modules whose answer it changes. */
export class LoadedOutputs {
  readonly #loaded = new Map<string, BundlerModule | "failed" | undefined>();
  /** By importer and specifier, a way to look again for each import that led nowhere. */
  readonly #misses = new Map<string, Map<string, () => string | undefined>>();

  /** Undefined if the file is not an output, or is one no longer. */
  load(workspace: Workspace, file: string): BundlerModule | undefined {
    if (!this.#loaded.has(file) && !workspace.moduleAt(file)) return undefined;
    this.#loaded.set(file, "failed");
    const module = bundlerModule(workspace, file);
    this.#loaded.set(file, module);
    return module;
  }

  noteMiss(importer: string, specifier: string, find: () => string | undefined): void {
    this.#misses.set(importer, (this.#misses.get(importer) ?? new Map()).set(specifier, find));
  }

  /** Any document may add to any chunk, so every output is compared with what it was. */
  stale(workspace: Workspace): Map<string, Staleness> {
    const found = new Map<string, Staleness>();
    for (const [file, before] of this.#loaded) {
      const now = unlessDiagnostics<typeof before>(() => bundlerModule(workspace, file), "failed");
      if (now === before) continue;
      if (before === "failed") found.set(file, "failed");
      else if (now === "failed" || now?.code !== before?.code) found.set(file, "changed");
      else if (now?.map.mappings !== before?.map.mappings || `${now?.map.sources}` !== `${before?.map.sources}`)
        found.set(file, "moved");
    }
    return found;
  }

  /** Whether a module has an import that led nowhere, and now leads somewhere. */
  isFixed(importer: string): boolean {
    return [...(this.#misses.get(importer)?.values() ?? [])].some((find) => unlessDiagnostics(find, undefined));
  }

  get importersWithMisses(): string[] {
    return [...this.#misses.keys()];
  }
}
