import { isScript } from "../../tangle/script/kind.js";
import { compose, type PlainMap, plainMap } from "../maps/compose.js";
import { sourceOf } from "../workspace/source.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { transpileFast } from "./transpile.js";

export interface BundlerModule {
  readonly code: string;
  readonly map: PlainMap;
}

/** An output as it was written, for a bundler to compile, with its map. Undefined if the file is not an output. */
export function bundlerModule(workspace: Workspace, file: string, read = sourceOf): BundlerModule | undefined {
  if (!workspace.moduleAt(file)) return undefined;
  const source = read(workspace, file);
  // Only for its errors: a bundler would report a syntax error at its place in the output.
  if (isScript(file)) transpileFast(source, tsconfigOf(workspace, file).options, false);
  return { code: source.text, map: plainMap(compose(source, source.text)) };
}
