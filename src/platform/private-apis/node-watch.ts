// How a process under `node --watch` tells the watcher which files it has loaded.
// Guarded by test/launch/watch.test.js
import { pathOfUrl } from "../paths.js";

export const WATCH_VARIABLE = "WATCH_REPORT_DEPENDENCIES";

export const IS_WATCHED: boolean = Boolean(process.env[WATCH_VARIABLE]);

export function reportToWatcher(files: readonly string[]): void {
  if (process.connected) process.send?.({ "watch:require": files });
}

/** The files that a message reports. Undefined for any other message. */
export function reportedFiles(message: unknown): string[] | undefined {
  const { "watch:require": paths, "watch:import": urls } = Object(message) as Record<string, string[] | undefined>;
  return paths ?? urls?.flatMap((url) => pathOfUrl(url) ?? []);
}
