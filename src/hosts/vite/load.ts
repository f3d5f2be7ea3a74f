import path from "node:path";
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { TEST_PREFIX } from "../../../tangle/part.js";
import { isScript } from "../../../tangle/script/kind.js";
import { importsIn } from "../../platform/imports.js";
import { library } from "../../platform/libraries.js";
import { reporting } from "../../platform/load-errors.js";
import { isFile, relativePath, showPath, withForwardSlashes } from "../../platform/paths.js";
import { blocksOf } from "../../workspace/examples/blocks.js";
import type { VirtualModule } from "../../workspace/modules.js";
import { examplesFile } from "../../workspace/suites.js";
import { needsSync, unseenOutputs } from "../../write/host-sync.js";
import type { Session } from "./session.js";
import type { Context } from "./vite-api.js";

interface Loaded {
  readonly code: string;
  readonly map: { readonly mappings: string };
  readonly moduleType?: "js";
}

/** Besides scripts, the outputs whose compilers pass a source map on. Vite reads any other synced output itself. */
const KEEPS_MAP = /\.(?:css|less|s[ac]ss|styl|stylus|p(?:ost)?css|vue|svelte)$/i;
const GLOB_CALL = /\bimport\.meta\.glob(?:<.*?>)?\(\s*(\[(?:\s*(["'`]).*?\2\s*,?)*|(["'`]).*?\3)/g;

function unmapped(code: string): Loaded {
  return { code, map: { mappings: "" }, moduleType: "js" };
}

/** The test chunks or the examples of a module, each with its line in the document. */
function testsIn(module: VirtualModule | undefined): { name: string; line: number }[] {
  if (module?.kind !== "suite") return [];
  const { document } = module.chunk.header;
  const examples = new Map(blocksOf(document).examples.map(({ chunk, name }) => [chunk, name]));
  return module.roots.flatMap((root) => {
    const name =
      examples.get(root) ?? (root.name.startsWith(TEST_PREFIX) ? root.name.slice(TEST_PREFIX.length) : undefined);
    return name === undefined ? [] : { name, line: document.lines.lineAt(root.header.start) };
  });
}

/** A document that Vitest runs as a test file. */
async function testsOf(session: Session, context: Context, document: string): Promise<Loaded> {
  const { workspace, runsAlone } = session;
  const files = reporting(() => workspace.testsOf(document, "vitest")).filter((file) => !runsAlone?.(file));
  // Its examples keep to modules of their own, and mock nothing.
  const sharing = files.filter((file) => file !== examplesFile({ path: document }, "vitest"));
  if (sharing.length > 1)
    throw needsSync(`the test files of ${showPath(document)} would share their modules and mocks`);
  const lines = files.map((file) => `import ${JSON.stringify(withForwardSlashes(file))};`);
  // Vitest finds related tests by following imports, but only through files on disk. So these are repeated, never to run.
  for (const file of files)
    for (const { specifier } of importsIn(file, reporting(() => workspace.load(file))?.text ?? "")) {
      const found = await context.resolve(specifier, withForwardSlashes(file), { skipSelf: false }).catch(() => null);
      if (found && isFile(found.id)) lines.push(`() => import(${JSON.stringify(found.id)});`);
    }
  // `vitest list` finds tests by parsing a file. So the document's tests are declared too, never to run.
  const tests = files.flatMap((file) => testsIn(workspace.moduleAt(file)));
  const mappings = encode([...lines.map(() => []), ...tests.map(({ line }): SourceMapSegment[] => [[0, 0, line, 0]])]);
  for (const { name } of tests) lines.push(`() => test(${JSON.stringify(name)}, () => {});`);
  const map = { version: 3, sources: [withForwardSlashes(document)], names: [], mappings };
  return { code: lines.join("\n"), map, moduleType: "js" };
}

export async function load(session: Session, context: Context, id: string): Promise<Loaded | undefined> {
  const { workspace, isVitest } = session;
  const [name = "", query] = workspace.moduleAt(path.resolve(id)) ? [id] : id.split("?");
  const file = path.resolve(name);
  if (!path.isAbsolute(id) || id.includes("\0")) return undefined;
  if (isVitest && workspace.takesAsDocument(file) && query === undefined) return testsOf(session, context, file);
  const isSynced = session.isSynced(file);
  if (query !== undefined && !/^worker_file\b/.test(query)) {
    // The file has markers and a map comment, which are not part of the code.
    const isRaw = isSynced && isScript(file) && new URLSearchParams(query).has("raw");
    return isRaw
      ? unmapped(`export default ${JSON.stringify(reporting(() => workspace.load(file))?.text)}`)
      : undefined;
  }
  if (isSynced && !isScript(file) && !KEEPS_MAP.test(file)) return undefined;
  if (session.config?.assetsInclude(file) && workspace.moduleAt(file))
    throw needsSync(`Vite reads the asset ${showPath(file)} from disk, but it exists only in memory`);
  const module = reporting(() => session.loaded.load(workspace, file));
  // Vitest finds the tests to run again by their imports, and a watched file counts as one.
  for (const document of module && isVitest && !isSynced ? module.map.sources : []) {
    session.watched.add(`${file}\0${document}`);
    context.addWatchFile(document);
  }
  return module;
}

/** Throws if an `import.meta.glob` would leave out an output without a word. */
export function checkGlobs(session: Session, code: string, id: string): void {
  if (!code.includes("import.meta.glob") || !path.isAbsolute(id)) return;
  const importer = path.resolve(id.replace(/\?.*/, ""));
  for (const [, list = ""] of code.matchAll(GLOB_CALL)) {
    const globs = Array.from(list.matchAll(/(["'`])(.*?)\1/g), ([, , glob = ""]) => glob);
    const isIn = (file: string, glob: string): boolean =>
      library("picomatch")(glob.replace(/^!?(?:\.?\/)?/, ""), { dot: true })(
        relativePath(/^!?\./.test(glob) ? path.dirname(importer) : session.root, file),
      );
    const missed = unseenOutputs(session.project).find((file) => {
      const matching = file === importer ? [] : globs.filter((glob) => isIn(file, glob));
      return matching.length > 0 && !matching.some((glob) => glob.startsWith("!"));
    });
    if (missed !== undefined)
      throw needsSync(`import.meta.glob would miss ${showPath(missed)}, which is only in memory`);
  }
}
