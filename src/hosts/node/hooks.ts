import type { Workspace } from "../../workspace/workspace.js";
import type { Hooks } from "./hook-types.js";
import { locatingErrors } from "./import-errors.js";
import { loadHook } from "./load-hook.js";
import { resolveHook } from "./resolve-hook.js";
import type { Reporting } from "./watch-report.js";

/** The hooks for `import`. */
export function createHooks(workspace: Workspace, report: Reporting, isRequireBroken = false): Hooks {
  return locatingErrors(workspace, {
    resolve: report(resolveHook(workspace)),
    load: report(loadHook(workspace, isRequireBroken)),
  });
}
