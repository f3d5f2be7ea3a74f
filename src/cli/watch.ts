import { UsageError } from "../platform/errors.js";
import type { WatchOptions } from "../project/watch.js";
import type { Workspace } from "../workspace/workspace.js";
import { printLines, reportThrown } from "./print.js";

export interface WatchingOptions extends Pick<WatchOptions, "alsoMatters" | "files" | "isEager"> {
  /** Printed after each round. */
  readonly notice?: string;
  /** Whether a change to a file that is watched makes no difference just now. */
  readonly ignores?: (file: string) => boolean;
}

/** Does some work now and after each change, with the workspace up to date. An error is reported, and watching goes on. */
export async function watching(
  { projects, selection }: Workspace,
  work: () => unknown,
  options: WatchingOptions,
): Promise<never> {
  const { watchProject } = await import("../project/watch.js");
  const { alsoMatters, notice, files, ignores, isEager = false } = options;
  const again = async (): Promise<void> => {
    projects.invalidate();
    await (async () => work())().catch(reportThrown);
    if (notice) printLines([notice]);
  };

  function currentFiles(): readonly string[] {
    projects.invalidate();
    try {
      return files?.() ?? [];
    } catch (thrown) {
      // The work reports it.
      if (thrown instanceof UsageError) return [];
      throw thrown;
    }
  }

  return watchProject(selection, again, {
    alsoMatters,
    isEager,
    ...(files && { files: currentFiles }),
    isOwnWrite: (file) => ignores?.(file) || projects.ownWrites.explain(file),
  });
}

export const WATCHING = "watching for changes";
