import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { bundlerModule } from "../../compile/bundler-module.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import { currentFolder, realPath } from "../../platform/paths.js";
import { memoryNotice } from "../../write/host-sync.js";
import { checkGlobs, load } from "./load.js";
import { type ResolveOptions, resolveId } from "./resolve.js";
import { Session } from "./session.js";
import { Updates } from "./updates.js";
import type {
  Config,
  ConfigContext,
  Context,
  HotContext,
  HotUpdate,
  ResolvedConfig,
  Server,
  VitestContext,
} from "./vite-api.js";
import { attachToVitest, vitestConfig } from "./vitest.js";

/** A Vite plugin. Its type is spelled out so that it fits whichever release of Vite the project has. */
export interface LitmapPlugin {
  readonly name: "litmap";
  readonly enforce: "pre";
}

const MEMORY_LIMITS = "globs, assets, CSS imports, index.html, public/ and coverage";
/** Set once the notice has been given. A tool may load its configuration many times, in several processes. */
const NOTICE_VARIABLE = "LITMAP_VITE_NOTICE";

/** Shows the outputs to Vite's scan for packages, which would read them from the disk. */
function scanPlugin(session: Session): object {
  return {
    name: "litmap:scan",
    load(id: string): string | undefined {
      const file = path.resolve(id);
      if (!path.isAbsolute(id) || !isScript(file) || session.isSynced(file)) return undefined;
      // An error is reported when the page asks for the output.
      return unlessDiagnostics(() => bundlerModule(session.workspace, file)?.code, "");
    },
  };
}

/** The hooks that serve modules. Vite bundles a worker with plugins of its own, which need just these. */
function moduleHooks(sessionOf: () => Session): LitmapPlugin {
  const hooks = {
    name: "litmap",
    enforce: "pre",
    resolveId(this: Context, specifier: string, importer: string | undefined, options: ResolveOptions) {
      return resolveId(sessionOf(), this, specifier, importer, options);
    },
    load(this: Context, id: string) {
      return load(sessionOf(), this, id);
    },
    transform: (code: string, id: string): void => checkGlobs(sessionOf(), code, id),
    /** Rollup would keep the source map of code that has only moved. */
    shouldTransformCachedModule: ({ id }: { id: string }) =>
      sessionOf().workspace.moduleAt(path.resolve(id)) ? true : undefined,
  } as const;
  return hooks;
}

/** Makes documents and their outputs importable in Vite, and makes documents with tests Vitest's test files. */
export default function litmap(): LitmapPlugin {
  let session = new Session(currentFolder());
  let updates: Updates | undefined;
  let hasOwnInclude = false;

  const plugin = {
    ...moduleHooks(() => session),

    /** The first hook that knows the root. Vite has read nothing of it yet. */
    config(this: ConfigContext, config: Config) {
      session = new Session(realPath(path.resolve(config.test?.root ?? config.root ?? ".")));
      updates = undefined;
      hasOwnInclude = config.test?.include !== undefined;
      session.sync();
      if (session.isVitest) return vitestConfig(session, config);
      session.scansOutputs = this?.meta?.rolldownVersion !== undefined;
      return {
        worker: { plugins: () => [moduleHooks(() => session)] },
        ...(session.scansOutputs && { optimizeDeps: { rolldownOptions: { plugins: [scanPlugin(session)] } } }),
      };
    },

    configResolved(config: ResolvedConfig): void {
      session.config = config;
      const notice = memoryNotice(session.project, MEMORY_LIMITS);
      if (notice === undefined || process.env[NOTICE_VARIABLE] === session.project.root) return;
      process.env[NOTICE_VARIABLE] = session.project.root;
      config.logger.warn(notice);
    },

    configureServer(server: Server): void {
      updates = new Updates(session, server);
    },

    configureVitest(context: VitestContext): void {
      const { vitest, project } = context;
      attachToVitest(session, context, hasOwnInclude);
      // Only the root's server has a watcher.
      if (project.vite !== vitest.vite)
        vitest.vite.watcher.on("all", (_event, file) => {
          updates?.onChange(path.resolve(file)).catch((thrown) => vitest.logger.error(String(thrown)));
        });
    },

    buildStart(this: Context): void {
      if (session.config?.command !== "build") return;
      if (this.meta.watchMode) session.sync();
      if (session.failure) throw session.failure;
    },

    /** Any document may add to any chunk, so `vite build --watch` has to watch them all. */
    buildEnd(this: Context): void {
      if (this.meta.watchMode) for (const document of session.workspace.documents) this.addWatchFile(document);
    },

    async watchChange(file: string): Promise<void> {
      if (updates) return updates.onChange(path.resolve(file));
      await session.forget(file);
    },

    hotUpdate(this: HotContext, update: HotUpdate) {
      return updates?.modulesFor(update, this.environment.moduleGraph);
    },

    /** Vite 5's name for it. Later releases call this only if the other is missing. */
    handleHotUpdate: (update: HotUpdate) => updates?.modulesFor(update, update.server.moduleGraph),
  } as const;
  return plugin;
}
