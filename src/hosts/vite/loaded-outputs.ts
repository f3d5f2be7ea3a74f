import { type BundlerModule, bundlerModule } from "../../compile/bundler-module.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import { withForwardSlashes } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { GraphModule, ModuleGraph } from "./vite-api.js";

const AT_FAULT = "";

/** An output counts as changed if its code has, or its place in the documents. */
function fingerprintOf(module: BundlerModule | undefined): string {
  return JSON.stringify([module?.code, module?.map.sources, module?.map.mappings]);
}

/** What the dev server was told of the outputs, so that an edit updates just the modules whose answer it changes. */
export class LoadedOutputs {
  readonly #fingerprints = new Map<string, string>();
  /** By importer and specifier, a way to look again for each import that led nowhere. */
  readonly #misses = new Map<string, Map<string, () => string | undefined>>();

  /** Undefined if the file is no output, or is one no longer. */
  load(workspace: Workspace, file: string): BundlerModule | undefined {
    if (!this.#fingerprints.has(file) && !workspace.moduleAt(file)) return undefined;
    this.#fingerprints.set(file, AT_FAULT);
    const module = bundlerModule(workspace, file);
    this.#fingerprints.set(file, fingerprintOf(module));
    return module;
  }

  noteMiss(importer: string, specifier: string, find: () => string | undefined): void {
    this.#misses.set(importer, (this.#misses.get(importer) ?? new Map()).set(specifier, find));
  }

  /** Any document may add to any chunk, so every output is compared with what it was. */
  staleIn(workspace: Workspace, graph: ModuleGraph): GraphModule[] {
    const modulesOf = (file: string): GraphModule[] => [...(graph.getModulesByFile(withForwardSlashes(file)) ?? [])];
    const changed = [...this.#fingerprints]
      .filter(
        ([file, before]) => unlessDiagnostics(() => fingerprintOf(bundlerModule(workspace, file)), AT_FAULT) !== before,
      )
      .flatMap(([file]) => modulesOf(file));
    const mended = [...this.#misses].flatMap(([importer, finds]) => {
      const failed = modulesOf(importer).filter((module) => module.transformResult === null);
      const isMended = failed.length > 0 && [...finds.values()].some((find) => unlessDiagnostics(find, undefined));
      return isMended ? failed : [];
    });
    return [...changed, ...mended];
  }
}
