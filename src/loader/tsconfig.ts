import path from "node:path";
import type { TsConfigJson } from "get-tsconfig";
import { FaultError } from "../project/errors.js";
import { library } from "../project/libraries.js";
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
  fault: FaultError | undefined;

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
      if (thrown instanceof FaultError) this.fault = thrown;
      throw thrown;
    }
  }
}

const nearestTsconfig = nearestConfig("tsconfig.json", (file, files): Tsconfig => {
  const { parseTsconfig, createPathsMatcher } = library("get-tsconfig");
  const cache = new OutputsAsCache(files);
  try {
    const config = parseTsconfig(file, cache as Map<string, string>);
    return {
      options: config.compilerOptions ?? {},
      pathsOf: createPathsMatcher({ path: file, config }) ?? NONE.pathsOf,
    };
  } catch (thrown) {
    throw cache.fault ?? files.fault(file, `cannot use this tsconfig: ${(thrown as Error).message}`);
  }
});

/** The nearest `tsconfig.json` above a file, with all that it extends. */
export function tsconfigOf(file: string): Tsconfig {
  return nearestTsconfig(file) ?? NONE;
}
