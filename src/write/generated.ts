import type { Workspace } from "../workspace/workspace.js";
import { hiddenFileWarnings } from "./hidden-files.js";

/** Whether a file is an output with no edit of its own, so that a tool should work on its documents instead. */
export function isUneditedOutput(workspace: Workspace, file: string): boolean {
  const module = workspace.moduleAt(file);
  return module?.kind === "output" && hiddenFileWarnings([module]).length === 0;
}
