import path from "node:path";
import { formatOf } from "../../tangle/document.js";
import { catalog } from "../loader/catalog.js";
import { compose, plainMap } from "../loader/compose.js";
import { reporting } from "../loader/failure.js";
import { findModule, isPathSpecifier, ownModule } from "../loader/resolve.js";
import { sourceOf } from "../loader/source.js";
import { isForeign } from "../project/installation.js";
import { library } from "../project/libraries.js";
import { isFile, realPath, relativePath, withForwardSlashes } from "../project/paths.js";
import { suitesOf, testOutputsOf } from "../project/suites.js";

/** A Vite plugin. Its type is spelt out so that it fits whichever release of Vite the project has. */
export interface LitmapPlugin {
  readonly name: "litmap";
  readonly enforce: "pre";
}

/** What we use of Vite's and Vitest's configuration. */
interface Config {
  readonly root?: string;
  readonly test?: { readonly include?: readonly string[]; readonly root?: string };
}

const VITEST_DEFAULT_INCLUDE = "**/*.{test,spec}.?(c|m)[jt]s?(x)";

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

/** Makes documents and their outputs importable in Vite, and makes documents with tests Vitest's test files. */
export default function litmap(): LitmapPlugin {
  let root = process.cwd();
  const isVitest = process.env.VITEST !== undefined;

  const plugin = {
    name: "litmap",
    enforce: "pre",

    config({ root: given, test }: Config) {
      root = realPath(path.resolve(test?.root ?? given ?? "."));
      catalog.reset(root);
      // Vite joins lists, so a list that the user gave is left to speak for itself.
      return isVitest && test?.include === undefined
        ? { test: { include: [VITEST_DEFAULT_INCLUDE, ...testDocuments(root)] } }
        : {};
    },

    watchChange(): void {
      catalog.reset();
    },

    resolveId(specifier: string, importer: string | undefined): string | undefined {
      const own = ownModule(specifier, "module");
      if (own) return withForwardSlashes(own);
      if (!isPathSpecifier(specifier) || specifier.includes("?") || specifier.includes("\0")) return undefined;
      const isRelative = specifier.startsWith(".");
      if (isRelative && importer !== undefined && isForeign(path.resolve(importer))) return undefined;
      const asWritten = path.resolve(
        importer === undefined ? root : path.dirname(importer),
        specifier.replace(/^\/@fs\//, "/"),
      );
      // A document that no module imports is a test file, and stays itself.
      if (isVitest && formatOf(asWritten) && (importer === undefined || importer.endsWith(".html"))) return undefined;
      for (const file of isRelative ? [asWritten] : [asWritten, path.join(root, specifier)]) {
        const found = reporting(() => findModule(file, importer));
        if (found !== undefined) return catalog.has(found) ? withForwardSlashes(found) : undefined;
      }
      return undefined;
    },

    load(this: { addWatchFile(file: string): void }, id: string) {
      const file = path.resolve(id);
      if (!path.isAbsolute(id) || id.includes("\0")) return undefined;
      return reporting(() => {
        if (isVitest && formatOf(file)) {
          const code = catalog
            .testsOf(file, "vitest")
            .map((tests) => `import ${JSON.stringify(withForwardSlashes(tests))};`);
          return { code: code.join("\n"), map: { mappings: "" } };
        }
        if (!catalog.has(file)) return undefined;
        const source = sourceOf(file);
        const map = plainMap(compose(source, source.text));
        for (const document of map.sources) this.addWatchFile(document);
        return { code: source.text, map };
      });
    },
  } as const;
  return plugin;
}
