import type { NameTest } from "../project/discover.js";
import type { Workspace } from "../workspace/workspace.js";
import { printLines, reportThrown } from "./print.js";

/** Does some work now and after each change, with the workspace up to date. An error is reported, and watching goes on. */
export async function watching(
  workspace: Workspace,
  work: () => unknown,
  alsoMatters?: NameTest,
  notice?: string,
): Promise<never> {
  const { watchProject } = await import("../project/watch.js");
  const again = async (): Promise<void> => {
    workspace.projects.invalidate();
    await (async () => work())().catch(reportThrown);
    if (notice) printLines([notice]);
  };
  return watchProject(workspace.selection, again, alsoMatters);
}

export const WATCHING = "watching for changes";
