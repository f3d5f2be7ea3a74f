import fs from "node:fs";
import path from "node:path";
import { cacheFolder } from "./cache-folder.js";
import { unlessSystemError } from "./errors.js";
import { writeAtomically } from "./files.js";

/** Two names that collide only take turns in one entry. */
function fileNameOf(name: string): string {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return `${(hash >>> 0).toString(16)}.json`;
}

function entryFile(name: string): string | undefined {
  const folder = cacheFolder();
  return folder && path.join(folder, fileNameOf(name));
}

/** The result that was last stored for a name, if it was for these inputs. */
export function readCached<T>(name: string, inputs: string, file = entryFile(name)): T | undefined {
  try {
    const entry: { inputs: string; result: T } | undefined = file && JSON.parse(fs.readFileSync(file, "utf8"));
    return entry?.inputs === inputs ? entry.result : undefined;
  } catch {
    return undefined;
  }
}

/** A cache that is missing, damaged or read-only costs only time. */
export function storeCached<T>(name: string, inputs: string, result: T, file = entryFile(name)): void {
  if (file) unlessSystemError(() => writeAtomically(file, [Buffer.from(JSON.stringify({ inputs, result }))]));
}

/**
 * Remembers the last result for a name, from one process to the next. `inputs` must hold all that the result
 * depends on, unless `isCurrent` checks the rest.
 */
export function cached<T>(name: string, inputs: string, compute: () => T, isCurrent?: (kept: T) => boolean): T {
  const file = entryFile(name);
  const kept = readCached<T>(name, inputs, file);
  if (kept !== undefined && isCurrent?.(kept) !== false) return kept;
  const result = compute();
  storeCached(name, inputs, result, file);
  return result;
}
