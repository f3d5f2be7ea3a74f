import { isScript } from "../../tangle/script/kind.js";
import { catalog } from "../loader/catalog.js";
import { compose, type PlainMap, plainMap } from "../loader/compose.js";
import { sourceOf } from "../loader/source.js";
import { transpileFast } from "../loader/transpile.js";
import { tsconfigOf } from "../loader/tsconfig.js";

export interface BundlerModule {
  readonly code: string;
  readonly map: PlainMap;
}

/** An output as it was written, for a bundler to compile, with its map. Undefined if the file is no output. */
export function bundlerModule(file: string): BundlerModule | undefined {
  if (!catalog.has(file)) return undefined;
  const source = sourceOf(file);
  // Only for its faults: a bundler would report a syntax error at its place in the output.
  if (isScript(file)) transpileFast(source, tsconfigOf(file).options, false);
  return { code: source.text, map: plainMap(compose(source, source.text)) };
}
