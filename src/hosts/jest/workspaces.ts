import { hostWorkspace } from "../../launch/environment.js";
import { memoized } from "../../platform/lists.js";
import { realPath } from "../../platform/paths.js";
import { findRoot } from "../../project/config.js";
import type { Workspace } from "../../workspace/workspace.js";
import { prepareOnLoad } from "../../write/sync.js";
import { REVISION_VARIABLE } from "./variables.js";

/** Gives the workspace of each `rootDir`, read again for each of Jest's runs. The preset has synced its project. */
export function currentWorkspaces(): (rootDir: string) => Workspace {
  const stateOf = memoized((rootDir: string) => ({
    workspace: hostWorkspace(rootDir, prepareOnLoad(findRoot(realPath(rootDir)))),
    revision: process.env[REVISION_VARIABLE],
  }));
  return (rootDir) => {
    const state = stateOf(rootDir);
    if (state.revision !== process.env[REVISION_VARIABLE]) state.workspace.projects.invalidate();
    state.revision = process.env[REVISION_VARIABLE];
    return state.workspace;
  };
}
