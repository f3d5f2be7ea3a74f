import path from "node:path";
import type { FileMatcher, TsConfigJson } from "get-tsconfig";
import { installedPackage } from "../platform/installed-package.js";
import { library } from "../platform/libraries.js";
import { cacheWith } from "../platform/private-apis/get-tsconfig.js";
import { type ConfigFiles, nearestConfig } from "./config-files.js";
import type { Workspace } from "./workspace.js";

export type CompilerOptions = TsConfigJson.CompilerOptions;

export interface Tsconfig {
  /** Undefined if there is none. */
  readonly file: string | undefined;
  /** With the defaults of the project's TypeScript, where they change what runs. */
  readonly options: CompilerOptions;
  /** The files that `paths` and `baseUrl` make of a bare specifier. */
  readonly pathsOf: (specifier: string) => string[];
}

const NONE: Tsconfig = { file: undefined, options: {}, pathsOf: () => [] };

interface Parsed extends Tsconfig {
  readonly references: readonly string[];
  /** It names no code of its own, and only refers to others. */
  readonly isEmpty: boolean;
  includes(file: string): boolean;
}

function hasTypeScript5(tsconfig: string): boolean {
  return /^[0-5]\./.test(installedPackage("typescript", path.dirname(tsconfig))?.version ?? "");
}

/** TypeScript 6 changed these defaults. Without a TypeScript of its own, a project gets ours. */
function withDefaults(options: CompilerOptions, tsconfig: string): CompilerOptions {
  const { module, target, esModuleInterop } = options;
  if ((module && target && esModuleInterop !== undefined) || !hasTypeScript5(tsconfig)) return options;
  const isForNode = /^node/i.test(module ?? "");
  return {
    ...options,
    target: target ?? (isForNode ? "esnext" : "es5"),
    module: module ?? (/^es[35]$/i.test(target ?? "es5") ? "commonjs" : "es2015"),
    esModuleInterop: esModuleInterop ?? (isForNode || /^preserve$/i.test(module ?? "")),
  };
}

function parse(file: string, files: ConfigFiles): Parsed {
  const { parseTsconfig, createPathsMatcher, createFilesMatcher } = library("get-tsconfig");
  // The library replaces what is thrown while it reads.
  let readError: unknown;
  const cache = cacheWith((name) => {
    try {
      return files.readOutput(name);
    } catch (thrown) {
      readError = thrown;
      throw thrown;
    }
  });
  try {
    const config = parseTsconfig(file, cache);
    const references = (config.references ?? []).map(({ path: name }) =>
      path.resolve(path.dirname(file), name, name.endsWith(".json") ? "" : "tsconfig.json"),
    );
    let matches: FileMatcher | undefined;
    return {
      file,
      options: withDefaults(config.compilerOptions ?? {}, file),
      pathsOf: createPathsMatcher({ path: file, config }) ?? NONE.pathsOf,
      references: references.filter((reference) => files.has(reference)),
      isEmpty: (config.files ?? config.include) !== undefined && !config.files?.length && !config.include?.length,
      includes(module) {
        matches ??= createFilesMatcher({ path: file, config });
        return matches(module) !== undefined;
      },
    };
  } catch (thrown) {
    throw readError ?? files.errorIn(file, `cannot use this tsconfig: ${(thrown as Error).message}`);
  }
}

/** Chooses among a tsconfig and those that it refers to. Each is read only if it is needed. */
function chooser(nearest: string, files: ConfigFiles): (module: string) => Tsconfig {
  const own = parse(nearest, files);
  const family = new Map<string, Parsed | undefined>([[nearest, own]]);
  return (module) => {
    if (own.references.length === 0) return own;
    for (const [file, known] of family) {
      const parsed = known ?? parse(file, files);
      family.set(file, parsed);
      for (const reference of parsed.references) family.set(reference, family.get(reference));
      if (parsed.includes(module)) return parsed;
    }
    return [...family.values()].find((parsed) => !parsed?.isEmpty) ?? own;
  };
}

const nearestTsconfig = nearestConfig("tsconfig.json", chooser);

/** The tsconfig that a file goes with, and all that this extends. */
export function tsconfigOf(workspace: Workspace, file: string): Tsconfig {
  return nearestTsconfig(workspace, file)?.(file) ?? NONE;
}

/** `useDefineForClassFields`, whose default depends on the target. */
export function definesClassFields(options: CompilerOptions): boolean {
  return options.useDefineForClassFields ?? !/^es(?:3|5|6|201\d|202[01])$/i.test(options.target ?? "");
}
