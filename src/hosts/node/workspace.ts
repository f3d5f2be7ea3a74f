import { hostWorkspace, inheritedSelection } from "../../launch/environment.js";
import { findRoot } from "../../project/config.js";
import type { Workspace } from "../../workspace/workspace.js";
import { prepareOnLoad } from "../../write/sync.js";

/** The first process of a family, which may be litmap itself, has synced the project that it started in. */
export function loaderWorkspace(): Workspace {
  const inherited = inheritedSelection();
  return hostWorkspace(".", prepareOnLoad(inherited && findRoot(inherited.root), !inherited?.hasWarned));
}
