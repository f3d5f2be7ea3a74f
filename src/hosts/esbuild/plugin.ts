import path from "node:path";
import { pathToFileURL } from "node:url";
import type { OnLoadResult, OnResolveArgs, OnResolveResult, PartialMessage, PluginBuild } from "esbuild";
import type { Diagnostic } from "../../../tangle/diagnostic.js";
import { formatOf, type Place } from "../../../tangle/document.js";
import { isScript, isTypeScript, mayHoldJsx } from "../../../tangle/script/kind.js";
import { bundlerModule } from "../../compile/bundler-module.js";
import { INLINE_PREFIX, mapComment } from "../../maps/map-file.js";
import { DiagnosticError } from "../../platform/errors.js";
import { realPath } from "../../platform/paths.js";
import { readFromDisk } from "../../project/readings.js";
import {
  findByPackage,
  findByTsconfig,
  findModule,
  isLeftToNode,
  isPathSpecifier,
  tsconfigPathsOf,
} from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import { tsconfigOf } from "../../workspace/tsconfig.js";
import { catalog } from "../../workspace/workspace.js";

/** An esbuild plugin. Its type is spelt out so that it fits whichever release of esbuild the project has. */
export interface LitmapPlugin {
  readonly name: "litmap";
  setup(build: object): void;
}

/** Marks our own question to esbuild, so that we do not answer it. */
const ASKED = Symbol();

/** esbuild counts columns in bytes. */
function locationOf({ document: { path: file, text, lines }, start, end }: Place): PartialMessage["location"] {
  const line = lines.lineAt(start);
  const width = (from: number, to: number): number => Buffer.byteLength(text.slice(from, to));
  const lineText = text.slice(lines.start(line), lines.end(line));
  return {
    file,
    line: line + 1,
    column: width(lines.start(line), start),
    length: width(start, Math.min(end, lines.end(line))),
    lineText,
  };
}

function messageOf({ message, place, notes = [], suggestion, fix }: Diagnostic): PartialMessage {
  const meant = suggestion ? [{ message: `did you mean <<${suggestion.name}>>?`, place: suggestion.place }] : [];
  const placed = [...notes, ...meant].map((note) => ({ text: note.message, location: locationOf(note.place) }));
  return { text: message, location: locationOf(place), notes: fix ? [...placed, { text: fix }] : placed };
}

/** Any document may add to any chunk, so a result depends on them all. */
async function answer<Result extends object>(
  root: string,
  work: () => Promise<Result | undefined>,
): Promise<Result | { watchFiles: string[]; errors: PartialMessage[] } | undefined> {
  catalog.startFrom(root);
  try {
    const result = await work();
    return result && { ...result, watchFiles: catalog.documents };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    const errors = thrown.diagnostics.filter(({ severity }) => severity === "error").map(messageOf);
    return { errors, watchFiles: catalog.documents };
  }
}

function conditionsOf({ initialOptions }: PluginBuild, kind: OnResolveArgs["kind"]): string[] {
  const { platform = "browser", conditions = ["module"] } = initialOptions;
  return [platform, kind.startsWith("require") ? "require" : "import", ...conditions];
}

async function resolve(build: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
  const { path: specifier, resolveDir, kind, pluginData } = args;
  const importer = args.namespace === "file" && args.importer ? args.importer : undefined;
  if (pluginData === ASKED || !resolveDir || isLeftToNode(importer, specifier)) return undefined;
  const isPath = isPathSpecifier(specifier) || kind === "entry-point";
  const found = isPath
    ? findModule(path.resolve(resolveDir, specifier), importer)
    : importer && findByTsconfig(specifier, importer);
  if (found && !catalog.has(found) && !formatOf(found)) return undefined;
  const fault = found ? undefined : missingImport(importer, specifier);
  const packaged = found ? undefined : findByPackage(specifier, importer, conditionsOf(build, kind));
  const mayBecomeOutput = isPath || (importer !== undefined && tsconfigPathsOf(specifier, importer).length > 0);
  if (!found && !fault && !packaged && !mayBecomeOutput) return undefined;
  const theirs = await build.resolve(specifier, { importer, resolveDir, kind, pluginData: ASKED });
  if (theirs.external) return undefined;
  if (packaged && theirs.errors.length > 0) return { path: packaged };
  if (fault && theirs.errors.length > 0) throw new DiagnosticError([fault]);
  // An answer with no path leaves the error to esbuild, and has the documents watched for what is missing.
  if (!found && theirs.errors.length > 0) return {};
  // This throws why the document is no module. One without chunks may be for a loader, or another plugin.
  if (found && formatOf(found))
    return readFromDisk(found, undefined).parts.count > 0 ? { path: catalog.entryOf(found) } : undefined;
  return found ? { path: found } : undefined;
}

/** esbuild applies no tsconfig to a file that a plugin has resolved, so an output is transformed on its own first. */
async function load({ esbuild, initialOptions }: PluginBuild, file: string): Promise<OnLoadResult | undefined> {
  const module = bundlerModule(file);
  if (module === undefined) return undefined;
  if (!isScript(file)) return { contents: module.code, loader: "default" };
  const sources = module.map.sources.map((source) => pathToFileURL(source).href);
  const map = Buffer.from(JSON.stringify({ ...module.map, sources })).toString("base64");
  const contents = `${module.code}\n${mapComment(INLINE_PREFIX + map)}`;
  if (!isTypeScript(file) && !file.endsWith("x")) return { contents, loader: "default" };
  const { jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, jsxSideEffects, tsconfigRaw } = initialOptions;
  const { code } = await esbuild.transform(contents, {
    ...{ jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, jsxSideEffects },
    tsconfigRaw: tsconfigRaw ?? JSON.stringify({ compilerOptions: tsconfigOf(file).options }),
    loader: mayHoldJsx(file) ? "tsx" : "ts",
    sourcefile: file,
    sourcemap: "inline",
    legalComments: "inline",
  });
  return { contents: code, loader: "jsx" };
}

/** Makes documents and their outputs importable in esbuild, and usable as entry points. */
export default function litmap(): LitmapPlugin {
  return {
    name: "litmap",
    setup(given) {
      const build = given as PluginBuild;
      const root = realPath(build.initialOptions.absWorkingDir ?? process.cwd());
      build.onStart(() => catalog.reset(root));
      build.onResolve({ filter: /./ }, (args) => answer(root, () => resolve(build, args)));
      build.onLoad({ filter: /./, namespace: "file" }, ({ path: file }) => answer(root, () => load(build, file)));
    },
  };
}
