import path from "node:path";
import { pathToFileURL } from "node:url";
import type { OnLoadResult, OnResolveArgs, OnResolveResult, PartialMessage, PluginBuild } from "esbuild";
import { type Diagnostic, relatedOf } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { isScript, isTypeScript, mayHoldJsx } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { bundlerModule } from "../../compile/bundler-module.js";
import { sourceOnDisk } from "../../compile/on-disk.js";
import { hostWorkspace } from "../../launch/environment.js";
import { INLINE_PREFIX, mapComment } from "../../maps/map-file.js";
import { DiagnosticError } from "../../platform/errors.js";
import { realPath } from "../../platform/paths.js";
import { readFromDisk } from "../../project/readings.js";
import { isPathSpecifier, resolveImport } from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import { tsconfigOf } from "../../workspace/tsconfig.js";
import type { Workspace } from "../../workspace/workspace.js";
import { memoryNotice } from "../../write/host-sync.js";
import { prepareOnLoad, syncOrThrow } from "../../write/sync.js";
import { Names } from "./names.js";
import { ownTsconfig } from "./own-tsconfig.js";

/** An esbuild plugin. Its type is spelled out so that it fits whichever release of esbuild the project has. */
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

function messageOf(diagnostic: Diagnostic): PartialMessage {
  const { message, place, fix } = diagnostic;
  const placed = relatedOf(diagnostic).map((note) => ({ text: note.message, location: locationOf(note.place) }));
  return { text: message, location: locationOf(place), notes: fix ? [...placed, { text: fix }] : placed };
}

/** Any document may add to any chunk, so a result depends on them all. */
async function answer<Result extends object>(
  workspace: Workspace,
  work: () => Promise<Result | undefined>,
): Promise<Result | { watchFiles: string[]; errors: PartialMessage[] } | undefined> {
  try {
    const result = await work();
    return result && { ...result, watchFiles: workspace.documents };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    const errors = thrown.diagnostics.filter(({ severity }) => severity === "error").map(messageOf);
    return { errors, watchFiles: workspace.documents };
  }
}

function conditionsOf({ initialOptions }: PluginBuild, kind: OnResolveArgs["kind"]): string[] {
  const { platform = "browser", conditions = ["module"] } = initialOptions;
  return [platform, kind.startsWith("require") ? "require" : "import", ...conditions];
}

type Answer = Promise<OnResolveResult | undefined>;

async function resolve(workspace: Workspace, build: PluginBuild, names: Names, args: OnResolveArgs): Answer {
  const { path: specifier, resolveDir, kind, pluginData } = args;
  const importer = args.namespace === "file" && args.importer ? names.fileOf(args.importer) : undefined;
  if (pluginData === ASKED || !resolveDir) return undefined;
  const isPath = isPathSpecifier(specifier) || kind === "entry-point";
  const mapped = isPath ? undefined : ownTsconfig(build)?.pathsOf(specifier);
  const paths = isPath ? [path.resolve(resolveDir, specifier)] : mapped?.length ? mapped : undefined;
  const request = { specifier, importer, conditions: conditionsOf(build, kind), paths };
  const resolution = resolveImport(workspace, request);
  const { hasPaths, byPackage } = resolution;
  // The build's own tsconfig stands in the place of the nearest.
  const found = mapped?.length === 0 && !resolution.isOwn ? undefined : resolution.file;
  if (found && !workspace.moduleAt(found) && !isDocument(found)) return undefined;
  const missing = found ? undefined : missingImport(workspace, importer, specifier);
  const packaged = found ? undefined : byPackage?.();
  if (!found && !missing && !packaged && !hasPaths) return undefined;
  const theirs = await build.resolve(specifier, { importer, resolveDir, kind, pluginData: ASKED });
  if (theirs.external) return undefined;
  // An output on disk is best left to esbuild, which then applies its package and its tsconfig.
  const isOnDisk = theirs.path === found || (found !== undefined && workspace.projectOf(found)?.settings.sync);
  if (isOnDisk && theirs.errors.length === 0 && !isDocument(theirs.path)) return undefined;
  if (packaged && theirs.errors.length > 0) return { path: names.nameOf(packaged) };
  if (missing && theirs.errors.length > 0) throw new DiagnosticError([missing]);
  // An answer with no path leaves the error to esbuild, and has the documents watched for what is missing.
  if (!found && theirs.errors.length > 0) return {};
  // This throws why the document is not a module. One without chunks may be for a loader, or another plugin.
  if (found && isDocument(found))
    return readFromDisk(found, undefined).parts.count > 0
      ? { path: names.nameOf(workspace.entryOf(found)) }
      : undefined;
  return found ? { path: names.nameOf(found) } : undefined;
}

/** esbuild applies no tsconfig to a file that a plugin has resolved, so an output is transformed on its own first. */
async function load(
  workspace: Workspace,
  build: PluginBuild,
  names: Names,
  name: string,
): Promise<OnLoadResult | undefined> {
  const file = names.fileOf(name);
  const { esbuild, initialOptions } = build;
  const module = bundlerModule(workspace, file, sourceOnDisk);
  if (module === undefined) return undefined;
  // Another plugin, such as Svelte's, may be waiting to read this from the disk.
  if (!isScript(file) && workspace.projectOf(file)?.settings.sync && !names.isResolvedByUs(file)) return undefined;
  if (!isScript(file)) return { contents: module.code, loader: "default" };
  const sources = module.map.sources.map((source) => pathToFileURL(source).href);
  const map = Buffer.from(JSON.stringify({ ...module.map, sources })).toString("base64");
  const contents = `${module.code}\n${mapComment(INLINE_PREFIX + map)}`;
  if (!names.isResolvedByUs(file)) return { contents, loader: "default" };
  if (!isTypeScript(file) && !file.endsWith("x"))
    return { contents, loader: initialOptions.loader?.[path.extname(file)] ?? "default" };
  const { jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, jsxSideEffects, tsconfigRaw } = initialOptions;
  const { code } = await esbuild.transform(contents, {
    ...{ jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, jsxSideEffects },
    tsconfigRaw:
      tsconfigRaw ?? JSON.stringify({ compilerOptions: (ownTsconfig(build) ?? tsconfigOf(workspace, file)).options }),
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
      const folder = build.initialOptions.absWorkingDir ?? ".";
      const workspace = hostWorkspace(folder, prepareOnLoad());
      const names = new Names(workspace);
      let hasStarted = false;
      build.onStart(async () => {
        workspace.projects.invalidate();
        const project = workspace.projectAt(realPath(path.resolve(folder)));
        const notice = hasStarted ? undefined : memoryNotice(project, "globs and other plugins");
        hasStarted = true;
        if (notice && !["error", "silent"].includes(build.initialOptions.logLevel ?? "")) console.warn(notice);
        const failed = await answer<never>(
          workspace,
          async (): Promise<undefined> => void syncOrThrow(workspace, project),
        );
        return failed && { errors: failed.errors };
      });
      build.onResolve({ filter: /./ }, (args) => answer(workspace, () => resolve(workspace, build, names, args)));
      build.onLoad({ filter: /./, namespace: "file" }, ({ path: name }) =>
        answer(workspace, () => load(workspace, build, names, name)),
      );
    },
  };
}
