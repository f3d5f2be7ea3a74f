// Tells whether a file has changed, without reading it.
import type { Stats } from "node:fs";
import { statOf } from "./paths.js";

/** A file's times come from a coarse clock. Some file systems keep only every second second. */
const TICK_MS = 50;
const WHOLE_SECONDS_TICK_MS = 2050;

/** The stamp of a file that is not there. */
const NO_FILE = "";

/** Every change to a file changes its `ctime`, which no program can set. */
export function stampFrom(stat: Stats | undefined): string {
  return stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : NO_FILE;
}

export function stampOf(file: string): string {
  return stampFrom(statOf(file));
}

/**
 * A stamp that any later change is sure to alter. Take it before reading the file. It is undefined for a file that has
 * only just changed, because a second change in the same tick of the clock would leave the same times.
 */
export function settledStampOf(file: string): string | undefined {
  const now = Date.now();
  const stat = statOf(file);
  if (stat === undefined) return NO_FILE;
  // FAT has no `ctime`.
  const changed = Math.max(stat.ctimeMs, stat.mtimeMs);
  return now - changed > (changed % 1000 === 0 ? WHOLE_SECONDS_TICK_MS : TICK_MS) ? stampFrom(stat) : undefined;
}
