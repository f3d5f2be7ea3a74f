// Vite is no dependency of ours, so the parts of its interface that the plugin uses are spelled out here.

/** What we use of Vite's and Vitest's configuration. */
export interface Config {
  readonly root?: string;
  readonly test?: { readonly include?: readonly string[]; readonly root?: string };
}

/** What we use of a hook's `this`. */
export interface Context {
  readonly meta: { readonly watchMode: boolean };
  readonly environment?: {
    readonly config: { readonly isProduction: boolean; readonly resolve: { readonly conditions: readonly string[] } };
  };
  addWatchFile(file: string): void;
  resolve(specifier: string, importer: string | undefined): Promise<object | null>;
}

/** Older releases of Vite give the `config` hook no `this`. */
export type ConfigContext = { readonly meta?: { readonly rolldownVersion?: string } } | undefined;

export interface Server {
  readonly watcher: { add(files: readonly string[]): void };
}

export interface GraphModule {
  /** Null until the module has been compiled without fault. */
  readonly transformResult: object | null;
}

export interface ModuleGraph {
  getModulesByFile(file: string): Set<GraphModule> | undefined;
}

export interface HotContext {
  readonly environment: { readonly moduleGraph: ModuleGraph };
}
