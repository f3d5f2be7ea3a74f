import { MAX_OUTPUT_SIZE } from "../../tangle/limits.js";

/** What git prints. Undefined if it fails, or is not installed. */
export function git(cwd: string, ...args: string[]): Buffer | undefined {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { status, stdout } = spawnSync("git", args, { cwd, maxBuffer: MAX_OUTPUT_SIZE });
  return status === 0 ? stdout : undefined;
}
