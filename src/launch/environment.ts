import path from "node:path";
import { REGISTER_URL } from "../platform/installation.js";
import { realPath } from "../platform/paths.js";
import type { Selection } from "../project/project.js";
import { type LoadListener, Workspace } from "../workspace/workspace.js";

/** Tells the loader, in this process and all that it starts, which documents the user named. */
const SELECTION = "LITMAP_SELECTION";

const FLAGS = ["--enable-source-maps", `--import=${REGISTER_URL}`];

interface Inherited extends Selection {
  /** The command has given the warnings about outputs, so its many processes need not. */
  readonly hasWarned?: boolean;
}

export function inheritedSelection(): Inherited | undefined {
  const json = process.env[SELECTION];
  return json ? JSON.parse(json) : undefined;
}

/** The variables under which every Node process loads litmap's loader, however it is started. */
export function loaderEnvironment({ root, named, hasExamples, stage, hasWarned }: Inherited): Record<string, string> {
  const options = process.env.NODE_OPTIONS ?? "";
  const missing = FLAGS.filter((flag) => !options.includes(flag));
  return {
    NODE_OPTIONS: [...missing, options].join(" ").trim(),
    [SELECTION]: JSON.stringify({ root, named, hasExamples, stage, hasWarned }),
  };
}

/** The workspace of a loader or a plugin that works in a folder. The documents that litmap was started with come first. */
export function hostWorkspace(start: string, onLoad?: LoadListener): Workspace {
  const folder = realPath(path.resolve(start));
  return new Workspace(inheritedSelection() ?? { root: folder, named: [] }, { folders: [folder], onLoad });
}
