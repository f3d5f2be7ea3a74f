// What a build is made of, and where it goes.
import path from "node:path";
import type ts from "typescript";
import { error } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { isDeclaration, isTestFile } from "../../../tangle/script/kind.js";
import { DiagnosticError } from "../../platform/errors.js";
import { lazy } from "../../platform/lists.js";
import { isInside, realPath, showPath, upwardFrom, withForwardSlashes } from "../../platform/paths.js";
import { withOptions } from "../../platform/private-apis/typescript.js";
import type { Compilation, Job } from "../../typescript/compilation.js";
import type { Config } from "../../typescript/config.js";
import { type Programs, ROOT_DIR_CODES } from "../../typescript/programs.js";
import { isAtLeast, type Release } from "../../typescript/release.js";

/** Where the files that are made of one source go. Canonical. */
export interface Destination {
  readonly folder: string;
  readonly declarationFolder: string;
  /** The folders that were set, which these lie in. */
  readonly bases: readonly string[];
}

export interface Layout {
  jobOf(config: Config, release: Release): Job;
  /** Gives each source its destination, or undefined if it is not this unit's to build. */
  placer(types: Programs, unit: Compilation): (source: string) => Destination | undefined;
  /** The result must run on Node as the sources do under the loader, even where tsc's would not. */
  readonly followsLoader: boolean;
  /** What to try if there is nothing to build. */
  readonly advice: string;
}

/** Whatever the tsconfig says, each file gets a map of its own, and nothing else is written. */
const FIXED: ts.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  sourceMap: true,
  inlineSourceMap: false,
  inlineSources: false,
  sourceRoot: undefined,
  mapRoot: undefined,
  outFile: undefined,
  composite: false,
  incremental: false,
  tsBuildInfoFile: undefined,
  newLine: undefined,
};

/** "'allowImportingTsExtensions' can only be used when…": before 5.7, we rewrite such imports ourselves. */
const TS_EXTENSIONS_CODE = 5096;

function emitting({ options }: Config, release: Release, changes: ts.CompilerOptions): Required<Omit<Job, "roots">> {
  const rewrites = options.allowImportingTsExtensions && isAtLeast(release, 5, 7);
  return {
    options: withOptions(options, { ...FIXED, ...(rewrites && { rewriteRelativeImportExtensions: true }), ...changes }),
    ignoredCodes: [TS_EXTENSIONS_CODE],
  };
}

/** The innermost folder that holds all of some folders. There must be one or more. */
export function commonFolder(folders: readonly string[]): string {
  return folders.reduce((common, one) => [...upwardFrom(common)].find((above) => isInside(above, one)) ?? common);
}

/** The default: everything but tests, with declarations, in one folder. */
export function oneFolderLayout(root: string, outDir: string): Layout {
  const isBuilt = (name: string): boolean =>
    isInside(root, name) && outDir !== root && isInside(outDir, name) && /\.(?:d\.[cm]?ts|[cm]?js)$/.test(name);
  return {
    followsLoader: true,
    advice:
      "give a code block a file name, such as file=src/index.ts, and make sure that tsconfig.json includes that file",
    jobOf: (config, release) => ({
      roots: [...config.included].filter((name) => !isTestFile(name) && !isBuilt(name)),
      ...emitting(config, release, {
        emitDeclarationOnly: false,
        declaration: true,
        declarationMap: true,
        declarationDir: undefined,
        outDir: withForwardSlashes(outDir),
        rootDir: config.options.rootDir ?? withForwardSlashes(config.file ? path.dirname(config.file) : root),
      }),
    }),
    placer: (_types, unit) => (source) => {
      const folder = path.join(outDir, path.relative(unit.job.options.rootDir as string, path.dirname(source)));
      return { folder, declarationFolder: folder, bases: [outDir] };
    },
  };
}

/** The files of the projects that a tsconfig refers to, at any depth. We read their sources, where tsc reads their build. */
function referencedFiles({ units }: Programs, { references }: Config): Set<string> {
  const names = new Set(references);
  const configsAt = (name: string): Config[] => units.flatMap(({ config }) => (config.file === name ? config : []));
  for (const name of names) for (const more of configsAt(name).flatMap((one) => one.references)) names.add(more);
  return new Set([...names].flatMap(configsAt).flatMap(({ included }) => [...included]));
}

function tscJob(config: Config, release: Release, outDir: string | undefined): Job {
  const { file, options, included, references } = config;
  if (file === undefined || options.noEmit) return { roots: [], options };
  if (options.outFile) {
    const fix = "use outDir, and a bundler if you need one file";
    throw new DiagnosticError([
      error("--tsc-layout does not support the outFile option", placeOfFile(path.resolve(file)), { fix }),
    ]);
  }
  const declaration = Boolean(options.declaration || options.composite);
  const job = emitting(config, release, {
    declaration,
    declarationMap: declaration,
    outDir: outDir === undefined ? options.outDir : withForwardSlashes(outDir),
    rootDir: options.rootDir ?? (options.composite ? path.posix.dirname(file) : undefined),
  });
  const ignoredCodes = [...job.ignoredCodes, ...(references.length > 0 ? ROOT_DIR_CODES : [])];
  return { ...job, roots: [...included], ignoredCodes };
}

function tscPlacer(types: Programs, unit: Compilation): (source: string) => Destination | undefined {
  const { outDir, declaration, declarationDir = outDir, emitDeclarationOnly } = unit.job.options;
  const referenced = referencedFiles(types, unit.config);
  const isEmitted = (file: string): boolean => !referenced.has(file) && !isDeclaration(file);
  const inferred = (): string => {
    if (isAtLeast(types.release, 6)) return path.dirname(unit.config.file as string);
    const files = unit.ownFiles().map(({ fileName }) => fileName);
    // Without outDir, JSON is not copied.
    return commonFolder(
      files.filter((file) => isEmitted(file) && (outDir || !file.endsWith(".json"))).map(path.dirname),
    );
  };
  const rootDir = lazy(() => unit.job.options.rootDir ?? inferred());

  function under(base: string | undefined, source: string): { base: string; folder: string } {
    if (base === undefined) return { base: path.resolve(source, ".."), folder: path.resolve(source, "..") };
    if (!isInside(rootDir(), source)) {
      const message = `this file is not under rootDir, which is ${showPath(path.resolve(rootDir()))}`;
      const place = types.moduleAt(source)?.chunk.header ?? placeOfFile(path.resolve(source));
      throw new DiagnosticError([error(message, place)]);
    }
    const real = realPath(path.resolve(base));
    return { base: real, folder: path.join(real, path.relative(rootDir(), path.dirname(source))) };
  }

  return (source) => {
    // JSON outside rootDir, such as package.json, is imported where it lies.
    const staysPut = source.endsWith(".json") && (outDir === undefined || !isInside(rootDir(), source));
    if (staysPut || !isEmitted(source)) return undefined;
    const [code, declared] = [under(outDir, source), under(declarationDir, source)];
    const bases = [...(emitDeclarationOnly ? [] : [code.base]), ...(declaration ? [declared.base] : [])];
    return { folder: code.folder, declarationFolder: declared.folder, bases };
  };
}

/** What tsc makes of each tsconfig, where tsc puts it. `outDir` stands in for theirs. */
export function tscLayout(outDir: string | undefined): Layout {
  return {
    followsLoader: false,
    advice: "--tsc-layout needs a tsconfig.json that includes some files, and does not set noEmit",
    jobOf: (config, release) => tscJob(config, release, outDir),
    placer: tscPlacer,
  };
}
