import path from "node:path";
import type { FileMatcher, TsConfigJson } from "get-tsconfig";
import { DiagnosticError } from "../platform/errors.js";
import { library } from "../platform/libraries.js";
import { type ConfigFiles, nearestConfig } from "./config-files.js";

export type CompilerOptions = TsConfigJson.CompilerOptions;

export interface Tsconfig {
  readonly options: CompilerOptions;
  /** The files that `paths` and `baseUrl` make of a bare specifier. */
  readonly pathsOf: (specifier: string) => string[];
}

const NONE: Tsconfig = { options: {}, pathsOf: () => [] };

/**
 * get-tsconfig takes no file system, but asks its cache before each call of `fs`. This cache answers for the outputs.
 * The keys are not documented, so package.json holds the library to one minor release.
 */
class OutputsAsCache extends Map<string, unknown> {
  readonly #files: ConfigFiles;
  /** The library replaces what is thrown while it reads. */
  fault: DiagnosticError | undefined;

  constructor(files: ConfigFiles) {
    super();
    this.#files = files;
  }

  override get(key: string): unknown {
    const [, call, name] = /^(existsSync|statSync|readFileSync):(.*\.json)(?::utf8)?$/s.exec(key) ?? [];
    const file = name && path.resolve(name);
    if (!file || !this.#files.isOutput(file)) return super.get(key);
    if (call === "existsSync") return true;
    if (call === "statSync") return { isFile: () => true, isDirectory: () => false };
    try {
      return this.#files.read(file);
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) this.fault = thrown;
      throw thrown;
    }
  }
}

interface Parsed extends Tsconfig {
  readonly references: readonly string[];
  /** It names no code of its own, and only refers to others. */
  readonly isEmpty: boolean;
  includes(file: string): boolean;
}

function parse(file: string, files: ConfigFiles): Parsed {
  const { parseTsconfig, createPathsMatcher, createFilesMatcher } = library("get-tsconfig");
  const cache = new OutputsAsCache(files);
  try {
    const config = parseTsconfig(file, cache as Map<string, string>);
    const references = (config.references ?? []).map(({ path: name }) =>
      path.resolve(path.dirname(file), name, name.endsWith(".json") ? "" : "tsconfig.json"),
    );
    let matches: FileMatcher | undefined;
    return {
      options: config.compilerOptions ?? {},
      pathsOf: createPathsMatcher({ path: file, config }) ?? NONE.pathsOf,
      references: references.filter((reference) => files.has(reference)),
      isEmpty: (config.files ?? config.include) !== undefined && !config.files?.length && !config.include?.length,
      includes(module) {
        matches ??= createFilesMatcher({ path: file, config });
        return matches(module) !== undefined;
      },
    };
  } catch (thrown) {
    throw cache.fault ?? files.fault(file, `cannot use this tsconfig: ${(thrown as Error).message}`);
  }
}

/** Chooses among a tsconfig and those that it refers to, as `litmap check` does. Each is read only if it is needed. */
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
export function tsconfigOf(file: string): Tsconfig {
  return nearestTsconfig(file)?.(file) ?? NONE;
}
