// Vite and Vitest are not dependencies of ours, so the parts of their interfaces that the plugin uses are spelled out here.

import type { Specifications, TestFinder } from "../../platform/private-apis/vitest.js";

/** What we use of Vite's and Vitest's configuration. */
export interface Config {
  readonly root?: string;
  readonly test?: {
    readonly include?: readonly string[];
    readonly root?: string;
    readonly dir?: string;
    readonly projects?: readonly unknown[];
  };
}

export interface ResolvedConfig {
  readonly command: "build" | "serve";
  readonly logger: { warn(message: string): void; error(message: string): void };
  assetsInclude(file: string): boolean;
}

export interface ResolvedId {
  readonly id: string;
  readonly external?: unknown;
  /** From which Rolldown takes the module's type. */
  readonly packageJsonPath?: string;
}

/** What we use of a hook's `this`. */
export interface Context {
  readonly meta: { readonly watchMode: boolean };
  readonly environment?: {
    readonly config: { readonly isProduction: boolean; readonly resolve: { readonly conditions: readonly string[] } };
  };
  addWatchFile(file: string): void;
  resolve(specifier: string, importer: string | undefined, options?: object): Promise<ResolvedId | null>;
}

/** Older releases of Vite give the `config` hook no `this`. */
export type ConfigContext = { readonly meta?: { readonly rolldownVersion?: string } } | undefined;

export interface Request {
  readonly url?: string;
  readonly headers: Record<string, unknown>;
}

export interface Server {
  readonly config: { readonly base: string };
  readonly watcher: {
    add(files: readonly string[]): void;
    unwatch(path: string): void;
    on(event: "all", listener: (event: string, file: string) => void): void;
  };
  readonly ws: { send(payload: object): void };
  readonly middlewares: { use(handler: (request: Request, response: unknown, next: () => void) => void): void };
  /** From Vite 6. Before, there is one graph. */
  readonly environments?: Record<string, { readonly moduleGraph: ModuleGraph }>;
  readonly moduleGraph: ModuleGraph;
}

export interface GraphModule {
  /** Null for a file that a plugin only watches. */
  readonly id: string | null;
  /** From Vite 7, `asset` says the same. */
  readonly type: string;
  readonly importers: ReadonlySet<GraphModule>;
  /** Null until the module has been compiled without errors. */
  readonly transformResult: object | null;
}

export interface ModuleGraph {
  getModulesByFile(file: string): Set<GraphModule> | undefined;
  invalidateModule(module: GraphModule): void;
}

export interface HotContext {
  readonly environment: { readonly moduleGraph: ModuleGraph };
}

export interface HotUpdate {
  readonly file: string;
  readonly timestamp: number;
  readonly modules: readonly GraphModule[];
  readonly server: Server;
}

export interface TestProject extends TestFinder {
  readonly vite: Server;
  readonly config: { readonly root: string; readonly dir?: string; readonly setupFiles: string[] };
  matchesTestGlob(file: string, source: () => string): boolean;
}

export interface Vitest {
  readonly version: string;
  readonly specifications: Specifications;
  readonly vite: Server;
  readonly projects: TestProject[];
  readonly config: {
    readonly watch: boolean;
    readonly changed?: boolean | string;
    readonly reporters: unknown[];
    related?: string[] | undefined;
  };
  readonly logger: { warn(message: string): void; error(message: string): void };
}

export interface VitestContext {
  readonly vitest: Vitest;
  readonly project: TestProject;
  readonly defineCacheKeyGenerator?: (keyOf: (module: { id: string }) => string | undefined) => void;
  /** Its name in Vitest 4. */
  readonly experimental_defineCacheKeyGenerator?: VitestContext["defineCacheKeyGenerator"];
}

export function toolOf({ version }: Vitest): string {
  return `Vitest ${version}`;
}
