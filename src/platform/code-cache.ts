// Compiling a command takes a quarter of a short run. Node 20 has no cache of compiled code, so this is one.
import fs from "node:fs";
import path from "node:path";
import { Script } from "node:vm";
import { cacheFolder } from "./cache-folder.js";
import { writeAtomically } from "./files.js";

/** V8 itself checks that an entry is of its own release, but of the source only the length. The first line stands for the rest. */
function readEntry(entry: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(entry);
    return bytes.subarray(0, stamp.length).equals(stamp) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Loads a CommonJS bundle. Call `keepCode` after its work, when V8 has compiled the functions that it uses. */
export function loadCached<Exports>(file: string, require: NodeJS.Require): { exports: Exports; keepCode(): void } {
  const folder = cacheFolder();
  const { ino, ctimeMs } = fs.statSync(file);
  const stamp = Buffer.from(`${file} ${ino} ${ctimeMs}\n`);
  const entry = folder && path.join(folder, `${path.basename(file)}-${process.version}.code`);
  const cachedData = entry ? readEntry(entry, stamp) : undefined;
  const source = `(function (module, require, __filename, __dirname) {${fs.readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, require, file, path.dirname(file));
  let isKept = cachedData !== undefined && !script.cachedDataRejected;

  function keepCode(): void {
    if (isKept || !entry) return;
    isKept = true;
    try {
      writeAtomically(entry, [stamp, script.createCachedData()]);
    } catch {
      // It costs only time.
    }
  }

  return { exports: module.exports, keepCode };
}
