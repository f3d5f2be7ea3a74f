import path from "node:path";
import { LOADER_FLAGS, SELECTION_VARIABLE } from "../platform/loader-variables.js";
import { realPath } from "../platform/paths.js";
import type { Selection } from "../project/project.js";
import { commentModuleAt } from "../workspace/examples/comment-modules.js";
import { type LoadListener, Workspace } from "../workspace/workspace.js";

interface Inherited extends Selection {
  /** The command has given the warnings about outputs, so its many processes need not. */
  readonly hasWarned?: boolean;
}

export function inheritedSelection(): Inherited | undefined {
  const json = process.env[SELECTION_VARIABLE];
  return json ? JSON.parse(json) : undefined;
}

/** The variables under which every Node process loads litmap's loader, however it is started. */
export function loaderEnvironment({ root, named, hasExamples, stage, hasWarned }: Inherited): Record<string, string> {
  const options = process.env.NODE_OPTIONS ?? "";
  const missing = LOADER_FLAGS.filter((flag) => !options.includes(flag));
  return {
    NODE_OPTIONS: [...missing, options].join(" ").trim(),
    [SELECTION_VARIABLE]: JSON.stringify({ root, named, hasExamples, stage, hasWarned }),
  };
}

/** The workspace of a loader or a plugin that works in a folder. The documents that litmap was started with come first. */
export function hostWorkspace(start: string, onLoad?: LoadListener): Workspace {
  const folder = realPath(path.resolve(start));
  return new Workspace(inheritedSelection() ?? { root: folder, named: [] }, {
    folders: [folder],
    onLoad,
    moreModules: commentModuleAt,
  });
}
