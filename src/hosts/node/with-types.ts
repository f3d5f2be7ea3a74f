import { createRequire } from "node:module";
import path from "node:path";
import type { MappedCode } from "../../maps/edit-code.js";
import type { Source } from "../../maps/origins.js";
import { cached } from "../../platform/cache.js";
import { hashOf } from "../../platform/hash.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { memoized } from "../../platform/lists.js";
import { statOf } from "../../platform/paths.js";
import { Inputs, type Stamps, stampOf } from "../../platform/stamps.js";
import type { Project } from "../../project/project.js";
import type { emitWithTypes } from "../../typescript/typed-emit.js";
import { tsconfigOf } from "../../workspace/tsconfig.js";
import type { Workspace } from "../../workspace/workspace.js";

interface TypedResult {
  readonly code: MappedCode | undefined;
  /** Undefined if the files that the code depends on are not all known. */
  readonly stamps: Stamps | undefined;
}

/** Gives each file a stamp that changes when the file does. */
const stamperOf = memoized((workspace: Workspace) =>
  memoized((file: string): string => {
    const module = workspace.moduleAt(file);
    return module?.errors.length === 0 ? hashOf(module.expansion.text) : stampOf(file);
  }),
);

/** Changes when outputs or packages come or go. */
const layoutOf = memoized(({ root, program }: Project) =>
  hashOf(String(statOf(path.join(root, "node_modules"))?.mtimeMs), ...program.outputs.map(({ chunk }) => chunk.name)),
);

/** Transpiles with the type checker. That takes seconds, so the result is kept until a file that it depends on changes. */
export function withTypes(workspace: Workspace, { file, text }: Source): MappedCode | undefined {
  const project = workspace.projectOf(file);
  const inputs = new Inputs(stamperOf(workspace));

  function emit(): TypedResult {
    const bundle: { emitWithTypes: typeof emitWithTypes } = createRequire(BUNDLES_URL)("./typed-emit.cjs");
    const typed = bundle.emitWithTypes(project ?? { root: path.dirname(file), named: [] }, file, text);
    for (const dependency of typed?.dependencies ?? []) inputs.note(dependency);
    return {
      code: typed && { code: typed.code, mappings: typed.mappings },
      stamps: typed?.dependencies && inputs.stamps,
    };
  }

  const settings = [tsconfigOf(workspace, file).options, project && layoutOf(project), text];
  return cached(`typed ${file}`, settings, emit, ({ stamps }) => inputs.stillHold(stamps)).code;
}
