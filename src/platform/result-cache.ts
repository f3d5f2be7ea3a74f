import fs from "node:fs";
import path from "node:path";
import { cacheFolder } from "./cache-folder.js";
import { writeAtomically } from "./files.js";

/** Two names that collide only take turns in one entry. */
function fileNameOf(name: string): string {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return `${(hash >>> 0).toString(16)}.json`;
}

function readEntry<T>(file: string): { inputs: string; result: T } | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8"));
  } catch {
    return undefined;
  }
}

/**
 * Remembers the last result for a name, from one process to the next. `inputs` must hold all that the result
 * depends on, unless `isCurrent` checks the rest. A cache that is missing, damaged or read-only costs only time.
 */
export function cached<T>(name: string, inputs: string, compute: () => T, isCurrent?: (kept: T) => boolean): T {
  const folder = cacheFolder();
  if (folder === undefined) return compute();
  const file = path.join(folder, fileNameOf(name));
  const entry = readEntry<T>(file);
  if (entry?.inputs === inputs && isCurrent?.(entry.result) !== false) return entry.result;
  const result = compute();
  try {
    writeAtomically(file, [Buffer.from(JSON.stringify({ inputs, result }))]);
  } catch {
    // The result stands.
  }
  return result;
}
