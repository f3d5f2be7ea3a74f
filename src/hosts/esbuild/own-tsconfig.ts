import path from "node:path";
import type { PluginBuild } from "esbuild";
import type { TsConfigJsonResolved } from "get-tsconfig";
import { library } from "../../platform/libraries.js";
import { memoized } from "../../platform/lists.js";
import type { Tsconfig } from "../../workspace/tsconfig.js";

/** The tsconfig that a build's `tsconfig` or `tsconfigRaw` gives. Undefined if it has neither. */
export const ownTsconfig = memoized(({ initialOptions }: PluginBuild): Tsconfig | undefined => {
  const { tsconfig, tsconfigRaw, absWorkingDir = "." } = initialOptions;
  if (tsconfig === undefined && tsconfigRaw === undefined) return undefined;
  const { parseTsconfig, createPathsMatcher } = library("get-tsconfig");
  const file = path.resolve(absWorkingDir, tsconfig ?? "tsconfig.json");
  const raw = typeof tsconfigRaw === "string" ? library("jsonc-parser").parse(tsconfigRaw) : tsconfigRaw;
  const config: TsConfigJsonResolved = raw ?? parseTsconfig(file);
  const pathsOf = createPathsMatcher({ path: file, config }) ?? (() => []);
  return { file, options: config.compilerOptions ?? {}, pathsOf };
});
