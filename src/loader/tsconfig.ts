import path from "node:path";
import type { TsConfigJson } from "get-tsconfig";
import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { FaultError } from "../project/errors.js";
import { library } from "../project/libraries.js";
import { findUpward } from "../project/paths.js";

export type CompilerOptions = TsConfigJson.CompilerOptions;

export interface Tsconfig {
  readonly options: CompilerOptions;
  /** The files that `paths` and `baseUrl` make of a bare specifier. */
  readonly pathsOf: (specifier: string) => string[];
}

const NONE: Tsconfig = { options: {}, pathsOf: () => [] };
const byFolder = new Map<string, Tsconfig>();
const byFile = new Map<string, Tsconfig>();

function read(file: string): Tsconfig {
  const { parseTsconfig, createPathsMatcher } = library("get-tsconfig");
  try {
    const config = parseTsconfig(file);
    return {
      options: config.compilerOptions ?? {},
      pathsOf: createPathsMatcher({ path: file, config }) ?? NONE.pathsOf,
    };
  } catch (thrown) {
    throw new FaultError([error(`cannot use this tsconfig: ${(thrown as Error).message}`, placeOfFile(file))]);
  }
}

/** The nearest `tsconfig.json` above a file, with all that it extends. */
export function tsconfigOf(file: string): Tsconfig {
  const folder = path.dirname(file);
  let tsconfig = byFolder.get(folder);
  if (tsconfig === undefined) {
    const found = findUpward(folder, ["tsconfig.json"]);
    tsconfig = found === undefined ? NONE : (byFile.get(found) ?? read(found));
    if (found !== undefined) byFile.set(found, tsconfig);
    byFolder.set(folder, tsconfig);
  }
  return tsconfig;
}
