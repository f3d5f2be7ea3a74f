import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { formatOf } from "../../../tangle/document.js";
import { bundlerModule } from "../../compile/bundler-module.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import { isForeign } from "../../platform/installation.js";
import { library } from "../../platform/libraries.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import { isFile, realPath, relativePath, withForwardSlashes } from "../../platform/paths.js";
import { QUIET_MS } from "../../platform/quiet.js";
import { CONFIG_FILES } from "../../project/config.js";
import { readFromDisk } from "../../project/readings.js";
import { findByPackage, findByTsconfig, findModule, isPathSpecifier, ownModule } from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import { suitesOf, testOutputsOf } from "../../workspace/suites.js";
import { catalog } from "../../workspace/workspace.js";
import { LoadedOutputs } from "./loaded-outputs.js";
import type { Config, ConfigContext, Context, HotContext, Server } from "./vite-api.js";

/** A Vite plugin. Its type is spelt out so that it fits whichever release of Vite the project has. */
export interface LitmapPlugin {
  readonly name: "litmap";
  readonly enforce: "pre";
}

const VITEST_DEFAULT_INCLUDE = "**/*.{test,spec}.?(c|m)[jt]s?(x)";

function feedsOutputs(file: string): boolean {
  return formatOf(file) !== undefined || CONFIG_FILES.includes(path.basename(file));
}

/** The documents that have test chunks, or test files that are not on disk, as globs from `root`. */
function testDocuments(root: string): string[] {
  const project = catalog.projectAt(root);
  const withFiles = testOutputsOf(project).filter(({ file }) => !isFile(file));
  const documents = new Set([
    ...suitesOf(project).map((suite) => suite.document),
    ...withFiles.map(({ chunk }) => chunk.header.document),
  ]);
  return Array.from(documents, (document) => library("tinyglobby").escapePath(relativePath(root, document.path)));
}

/** The output that a package gives for a specifier, if Vite finds nothing for it. */
async function findPackaged(
  context: Context,
  specifier: string,
  importer: string | undefined,
): Promise<string | undefined> {
  const { isProduction, resolve } = context.environment?.config ?? {};
  const conditions = ["import", isProduction ? "production" : "development", ...(resolve?.conditions ?? [])];
  const found = reporting(() => findByPackage(specifier, importer, conditions));
  if (found === undefined || !catalog.has(found)) return undefined;
  return (await context.resolve(specifier, importer).catch(() => null)) ? undefined : found;
}

/** Shows the outputs to Vite's scan for packages, which would read them from the disk. */
function scanPlugin(root: string): object {
  return {
    name: "litmap:scan",
    load(id: string): string | undefined {
      catalog.startFrom(root);
      // A fault is reported when the page asks for the output.
      return path.isAbsolute(id) ? unlessDiagnostics(() => bundlerModule(path.resolve(id))?.code, "") : undefined;
    },
  };
}

/** Makes documents and their outputs importable in Vite, and makes documents with tests Vitest's test files. */
export default function litmap(): LitmapPlugin {
  let root = process.cwd();
  const isVitest = process.env.VITEST !== undefined;
  let scansOutputs = false;
  const served = new LoadedOutputs();

  /** Pairs of an output and a document that feeds it. Vite resolves the second as if the first imported it. */
  const watched = new Set<string>();
  let server: Server | undefined;

  function findOutput(specifier: string, importer: string | undefined): string | undefined {
    const asWritten = path.resolve(
      importer === undefined ? root : path.dirname(importer),
      specifier.replace(/^\/@fs\//, "/"),
    );
    // A document that no module imports is a test file, and stays itself.
    if (isVitest && formatOf(asWritten) && (importer === undefined || importer.endsWith(".html"))) return undefined;
    for (const file of specifier.startsWith(".") ? [asWritten] : [asWritten, path.join(root, specifier)]) {
      const found = findModule(file, importer);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  const plugin = {
    name: "litmap",
    enforce: "pre",

    config(this: ConfigContext, { root: given, test }: Config) {
      root = realPath(path.resolve(test?.root ?? given ?? "."));
      catalog.reset(root);
      scansOutputs = !isVitest && this?.meta?.rolldownVersion !== undefined;
      if (scansOutputs) return { optimizeDeps: { rolldownOptions: { plugins: [scanPlugin(root)] } } };
      // Vite joins lists, so a list that the user gave is left to speak for itself.
      return isVitest && test?.include === undefined
        ? { test: { include: [VITEST_DEFAULT_INCLUDE, ...testDocuments(root)] } }
        : {};
    },

    configureServer(given: Server): void {
      server = given;
    },

    async watchChange(file: string): Promise<void> {
      catalog.reset(root);
      if (!feedsOutputs(file)) return;
      await setTimeout(QUIET_MS);
      catalog.reset(root);
    },

    hotUpdate(this: HotContext, { file, modules }: { file: string; modules: readonly unknown[] }) {
      if (!feedsOutputs(file)) return undefined;
      return [...new Set([...modules, ...served.staleIn(this.environment.moduleGraph)])];
    },

    /** Any document may add to any chunk, so `vite build --watch` has to watch them all. */
    buildEnd(this: Context): void {
      if (this.meta.watchMode) for (const document of catalog.documents) this.addWatchFile(document);
    },

    async resolveId(this: Context, specifier: string, importer: string | undefined, { scan }: { scan?: boolean }) {
      const own = ownModule(specifier, "module");
      if (own) return withForwardSlashes(own);
      if (
        /[?\0]/.test(specifier) ||
        (importer !== undefined && specifier.startsWith(".") && isForeign(path.resolve(importer)))
      )
        return undefined;
      catalog.startFrom(root);
      const from = importer !== undefined && path.isAbsolute(importer) ? path.resolve(importer) : undefined;
      if (watched.has(`${from}\0${specifier}`)) return undefined;
      const find = (): string | undefined =>
        isPathSpecifier(specifier) || importer === undefined
          ? findOutput(specifier, from)
          : from && findByTsconfig(specifier, from);
      const found = reporting(find) ?? (await findPackaged(this, specifier, from));
      if (server && from && !found) served.noteMiss(from, specifier, find);
      if (found && catalog.has(found))
        return scan && !scansOutputs ? { id: specifier, external: true } : withForwardSlashes(found);
      // This throws why the document is no module. One without chunks may be for another plugin.
      if (found && formatOf(found) && !isVitest && readFromDisk(found, undefined).parts.count > 0)
        reporting(() => catalog.entryOf(found));
      const fault = found || scan || !specifier.startsWith(".") ? undefined : missingImport(from, specifier);
      if (fault === undefined) return undefined;
      const byOthers = await this.resolve(specifier, importer);
      if (byOthers) return byOthers;
      throw withReport(new Error(), [fault]);
    },

    load(this: Context, id: string) {
      const file = path.resolve(id);
      if (!path.isAbsolute(id) || id.includes("\0")) return undefined;
      catalog.startFrom(root);
      return reporting(() => {
        if (isVitest && formatOf(file)) {
          const code = catalog
            .testsOf(file, "vitest")
            .map((tests) => `import ${JSON.stringify(withForwardSlashes(tests))};`);
          return { code: code.join("\n"), map: { mappings: "" } };
        }
        const module = served.load(file);
        if (module === undefined) return undefined;
        server?.watcher.add(catalog.documents);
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
