import path from "node:path";
import ts from "typescript";
import { error, isError, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { isTestFile } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { isInside, relativePath, withForwardSlashes } from "../../platform/paths.js";
import { withOptions } from "../../platform/private-apis/typescript.js";
import type { Selection } from "../../project/project.js";
import { Checker, chosenFiles } from "../../typescript/checker.js";
import type { Config } from "../../typescript/config.js";
import { TypeService } from "../../typescript/service.js";
import type { Job, Unit } from "../../typescript/unit.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";
import { deliver, type Product } from "../../write/products.js";
import { syncOrThrow } from "../../write/sync.js";
import { assetsOf } from "./assets.js";
import { isSealed, withComposedMap } from "./maps.js";
import { specifierRewriter } from "./specifiers.js";

export interface BuildOptions {
  /** Canonical. */
  readonly outDir: string;
  readonly sourcesContent: boolean;
  readonly force: boolean;
}

/** Whatever the tsconfig says, these are what a build is. */
const FIXED: ts.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  declaration: true,
  declarationMap: true,
  declarationDir: undefined,
  sourceMap: true,
  inlineSourceMap: false,
  inlineSources: false,
  sourceRoot: undefined,
  mapRoot: undefined,
  outFile: undefined,
  composite: false,
  incremental: false,
  tsBuildInfoFile: undefined,
  newLine: ts.NewLineKind.LineFeed,
};

function buildingJob({ file, included, options }: Config, root: string, outDir: string): Job {
  const folder = file === undefined ? root : path.dirname(file);
  const isBuilt = (name: string): boolean =>
    isInside(root, name) && outDir !== root && isInside(outDir, name) && /\.(?:d\.[cm]?ts|[cm]?js)$/.test(name);
  return {
    roots: [...included].filter((name) => !isTestFile(name) && !isBuilt(name)),
    options: withOptions(options, {
      ...FIXED,
      outDir: withForwardSlashes(outDir),
      rootDir: options.rootDir ?? withForwardSlashes(folder),
      rewriteRelativeImportExtensions: options.rewriteRelativeImportExtensions || options.allowImportingTsExtensions,
    }),
  };
}

/** Node knows no document. And without a tsconfig to say that a bundler follows, it needs each file's whole name. */
function replacerFor(unit: Unit): (file: string, specifier: string) => string | undefined {
  return (file, specifier) => {
    const isWanted =
      ts.isExternalModuleNameRelative(specifier) && (isDocument(specifier) || unit.config.file === undefined);
    const target = isWanted ? unit.targetOf(file, specifier) : undefined;
    if (target === undefined || /\.d\.\w+$|\.json$|\/node_modules\//.test(target)) return undefined;
    const keepsJsx = unit.job.options.jsx === ts.JsxEmit.Preserve;
    const built = target.replace(/\.([cm]?)[jt]s(x?)$/i, keepsJsx ? ".$1js$2" : ".$1js");
    const way = relativePath(path.dirname(file), built).replace(/^(?!\.\.\/)/, "./");
    return way === specifier ? undefined : way;
  };
}

function emit(types: TypeService, unit: Unit, source: ts.SourceFile, embeds: boolean): Product[] {
  const texts = new Map<string, string>();
  const replace = replacerFor(unit);
  const transformers = {
    after: [specifierRewriter<ts.SourceFile>(replace)],
    afterDeclarations: [specifierRewriter(replace)],
  };
  unit.program.emit(source, (file, text) => texts.set(path.resolve(file), text), undefined, false, transformers);
  return [...texts].flatMap(([file, text]): Product[] => {
    const map = texts.get(`${file}.map`);
    if (map !== undefined) return withComposedMap({ file, text, map }, source, types.moduleAt(source.fileName), embeds);
    return file.endsWith(".map") ? [] : [{ file, content: [Buffer.from(text)] }];
  });
}

/** Checks a project without its tests and, if it has no error, writes JavaScript, declarations and their maps. */
export function build(selection: Selection, { outDir, sourcesContent, force }: BuildOptions): WriteResult {
  const workspace = new Workspace(selection);
  syncOrThrow(workspace);
  const types = new TypeService(workspace, { jobOf: (config) => buildingJob(config, selection.root, outDir) });
  const project = types.update();
  const checker = new Checker(types);
  const found = sortDiagnostics([...checker.check(project), ...hiddenFileWarnings(checker.modules)]);
  if (found.some(isError)) return { done: [], diagnostics: found };
  const sources = types.units.flatMap((unit) => chosenFiles(types, project, unit).map((source) => ({ unit, source })));
  const made = sources.flatMap(({ unit, source }) =>
    emit(types, unit, source, sourcesContent).map((product) => ({ product, source })),
  );
  // Two tsconfigs may both reach a file.
  const products = [
    ...new Map(made.map(({ product, source }) => [`${source.fileName}\0${product.file}`, product])).values(),
  ];
  if (products.length === 0) {
    const fix = "give a chunk a name such as file=src/index.ts, and see that tsconfig.json includes it";
    const nothing = error("there is nothing to build", placeOfFile(selection.named[0] ?? selection.root), { fix });
    return { done: [], diagnostics: [...found, nothing] };
  }
  const built = sources.map(({ unit, source }) => ({
    file: path.resolve(source.fileName),
    rootDir: unit.job.options.rootDir as string,
  }));
  if (project.settings.sync) products.push(...assetsOf(project, built, outDir, products));
  const inputs = [...types.files.modules.keys(), ...sources.map(({ source }) => source.fileName)].map((file) =>
    path.resolve(file),
  );
  const { done, diagnostics } = deliver(project, { command: "build", outDir, products, inputs, force, isSealed });
  return { done, diagnostics: [...found, ...diagnostics] };
}
