import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { isDocument } from "../../../tangle/syntaxes.js";
import { bundlerModule } from "../../compile/bundler-module.js";
import { hostWorkspace } from "../../launch/environment.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import { library } from "../../platform/libraries.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import { currentFolder, isFile, realPath, relativePath, withForwardSlashes } from "../../platform/paths.js";
import { QUIET_MS } from "../../platform/quiet.js";
import { CONFIG_FILES } from "../../project/config.js";
import { readFromDisk } from "../../project/readings.js";
import { testOutputsOf } from "../../workspace/modules.js";
import { isPathSpecifier, type Resolution, resolveImport } from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import { suitesOf } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { prepareOnLoad } from "../../write/sync.js";
import { LoadedOutputs } from "./loaded-outputs.js";
import type { Config, ConfigContext, Context, HotContext, Server } from "./vite-api.js";

/** A Vite plugin. Its type is spelled out so that it fits whichever release of Vite the project has. */
export interface LitmapPlugin {
  readonly name: "litmap";
  readonly enforce: "pre";
}

const VITEST_DEFAULT_INCLUDE = "**/*.{test,spec}.?(c|m)[jt]s?(x)";

function feedsOutputs(file: string): boolean {
  return isDocument(file) || CONFIG_FILES.includes(path.basename(file));
}

/** The documents that have test chunks, or test files that are not on disk, as globs from `root`. */
function testDocuments(workspace: Workspace, root: string): string[] {
  const project = workspace.projectAt(root);
  const withFiles = testOutputsOf(project).filter(({ file }) => !isFile(file));
  const documents = new Set([
    ...suitesOf(project).map((suite) => suite.document),
    ...withFiles.map(({ chunk }) => chunk.header.document),
  ]);
  return Array.from(documents, (document) => library("tinyglobby").escapePath(relativePath(root, document.path)));
}

function conditionsOf({ environment }: Context): string[] {
  const { isProduction, resolve } = environment?.config ?? {};
  return ["import", isProduction ? "production" : "development", ...(resolve?.conditions ?? [])];
}

/** Shows the outputs to Vite's scan for packages, which would read them from the disk. */
function scanPlugin(workspace: Workspace): object {
  return {
    name: "litmap:scan",
    load(id: string): string | undefined {
      // A fault is reported when the page asks for the output.
      return path.isAbsolute(id)
        ? unlessDiagnostics(() => bundlerModule(workspace, path.resolve(id))?.code, "")
        : undefined;
    },
  };
}

/** Makes documents and their outputs importable in Vite, and makes documents with tests Vitest's test files. */
export default function litmap(): LitmapPlugin {
  let root = currentFolder();
  let workspace = hostWorkspace(root);
  const isVitest = process.env.VITEST !== undefined;
  let scansOutputs = false;
  const loaded = new LoadedOutputs();

  /** Pairs of an output and a document that feeds it. Vite resolves the second as if the first imported it. */
  const watched = new Set<string>();
  let server: Server | undefined;

  /** Vite also takes a path from the root, and an entry point without `./`. */
  function pathsOf(specifier: string, importer: string | undefined): string[] {
    const asWritten = path.resolve(
      importer === undefined ? root : path.dirname(importer),
      specifier.replace(/^\/@fs\//, "/"),
    );
    // A document that no module imports is a test file, and stays itself.
    if (isVitest && isDocument(asWritten) && (importer === undefined || importer.endsWith(".html"))) return [];
    return specifier.startsWith(".") ? [asWritten] : [asWritten, path.join(root, specifier)];
  }

  const plugin = {
    name: "litmap",
    enforce: "pre",

    config(this: ConfigContext, { root: given, test }: Config) {
      root = realPath(path.resolve(test?.root ?? given ?? "."));
      workspace = hostWorkspace(root, prepareOnLoad());
      scansOutputs = !isVitest && this?.meta?.rolldownVersion !== undefined;
      if (scansOutputs) return { optimizeDeps: { rolldownOptions: { plugins: [scanPlugin(workspace)] } } };
      // Vite joins lists, so a list that the user gave is left to speak for itself.
      return isVitest && test?.include === undefined
        ? { test: { include: [VITEST_DEFAULT_INCLUDE, ...testDocuments(workspace, root)] } }
        : {};
    },

    configureServer(given: Server): void {
      server = given;
    },

    async watchChange(file: string): Promise<void> {
      workspace.projects.invalidate();
      if (!feedsOutputs(file)) return;
      await setTimeout(QUIET_MS);
      workspace.projects.invalidate();
    },

    hotUpdate(this: HotContext, { file, modules }: { file: string; modules: readonly unknown[] }) {
      if (!feedsOutputs(file)) return undefined;
      return [...new Set([...modules, ...loaded.staleIn(workspace, this.environment.moduleGraph)])];
    },

    /** Any document may add to any chunk, so `vite build --watch` has to watch them all. */
    buildEnd(this: Context): void {
      if (this.meta.watchMode) for (const document of workspace.documents) this.addWatchFile(document);
    },

    async resolveId(this: Context, specifier: string, importer: string | undefined, { scan }: { scan?: boolean }) {
      const from = importer !== undefined && path.isAbsolute(importer) ? path.resolve(importer) : undefined;
      if (/[?\0]/.test(specifier) || watched.has(`${from}\0${specifier}`)) return undefined;
      const paths = isPathSpecifier(specifier) || importer === undefined ? pathsOf(specifier, from) : undefined;
      const resolve = (): Resolution =>
        resolveImport(workspace, { specifier, importer: from, conditions: conditionsOf(this), paths });
      const { file, isOwn, byPackage } = reporting(resolve);
      if (isOwn) return withForwardSlashes(file as string);
      const packaged = file === undefined && byPackage ? reporting(byPackage) : undefined;
      const isPackaged =
        packaged && workspace.moduleAt(packaged) && !(await this.resolve(specifier, importer).catch(() => null));
      const found = isPackaged ? packaged : file;
      if (server && from && !found) loaded.noteMiss(from, specifier, () => resolve().file);
      if (found && workspace.moduleAt(found))
        return scan && !scansOutputs ? { id: specifier, external: true } : withForwardSlashes(found);
      // This throws why the document is no module. One without chunks may be for another plugin.
      if (found && isDocument(found) && !isVitest && readFromDisk(found, undefined).parts.count > 0)
        reporting(() => workspace.entryOf(found));
      const fault = found || scan || !specifier.startsWith(".") ? undefined : missingImport(workspace, from, specifier);
      if (fault === undefined) return undefined;
      const byOthers = await this.resolve(specifier, importer);
      if (byOthers) return byOthers;
      throw withReport(new Error(), [fault]);
    },

    load(this: Context, id: string) {
      const file = path.resolve(id);
      if (!path.isAbsolute(id) || id.includes("\0")) return undefined;
      return reporting(() => {
        if (isVitest && isDocument(file)) {
          const code = workspace
            .testsOf(file, "vitest")
            .map((tests) => `import ${JSON.stringify(withForwardSlashes(tests))};`);
          return { code: code.join("\n"), map: { mappings: "" } };
        }
        const module = loaded.load(workspace, file);
        if (module === undefined) return undefined;
        server?.watcher.add(workspace.documents);
        // Vitest finds the tests to run again by their imports, and a watched file counts as one.
        for (const document of isVitest ? module.map.sources : []) {
          watched.add(`${file}\0${document}`);
          this.addWatchFile(document);
        }
        return module;
      });
    },
  } as const;
  return plugin;
}
