import { isScript } from "../../tangle/script/kind.js";
import { compose, type PlainMap, plainMap } from "../maps/compose.js";
import { originsOfExpansion } from "../maps/origins.js";
import { render } from "../maps/render.js";
import { sourceOf } from "../workspace/source.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { transpileFast } from "./transpile.js";

export interface BundlerModule {
  readonly code: string;
  readonly map: PlainMap;
}

/** An output as it was written, for a bundler to compile, with its map. Undefined if the file is no output. */
export function bundlerModule(workspace: Workspace, file: string): BundlerModule | undefined {
  if (!workspace.moduleAt(file)) return undefined;
  const source = sourceOf(workspace, file);
  // Only for its faults: a bundler would report a syntax error at its place in the output.
  if (isScript(file)) transpileFast(source, tsconfigOf(workspace, file).options, false);
  return { code: source.text, map: plainMap(compose(source, source.text)) };
}

/** The same, with the markers that sync writes, so that the lines in a bundler's own messages are those of the file. */
export function bundlerModuleAsOnDisk(workspace: Workspace, file: string): BundlerModule | undefined {
  const [bare, module] = [bundlerModule(workspace, file), workspace.moduleAt(file)];
  const { sync, markers = true } = module?.project.settings ?? {};
  if (module?.kind !== "output" || !sync || !markers) return bare;
  const expansion = render(module.chunk, file, true).expansion();
  const { text } = expansion;
  return { code: text, map: plainMap(compose({ file, text, origins: originsOfExpansion(expansion) }, text)) };
}
