import type { Workspace } from "../workspace/workspace.js";
import { NativeService } from "./native/service.js";
import type { Programs, ProgramsOptions } from "./programs.js";
import { installedRelease, isAtLeast, noticeOf } from "./release.js";
import { TypeService } from "./service.js";

/** A workspace's programs under the project's own TypeScript, whichever release that is, or else under ours. */
export async function openPrograms(
  workspace: Workspace,
  options: ProgramsOptions,
  warn: (notice: string) => void,
): Promise<Programs> {
  const release = installedRelease(workspace.selection.root);
  if (release && isAtLeast(release, 7, 1)) {
    try {
      return await NativeService.open(workspace, release, options);
    } catch (thrown) {
      warn(noticeOf(release, thrown));
    }
  } else if (release && isAtLeast(release, 7)) warn(noticeOf(release));
  const types = new TypeService(workspace, options);
  if (types.notice !== undefined) warn(types.notice);
  return types;
}
