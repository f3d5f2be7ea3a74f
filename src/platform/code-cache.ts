// Compiling a command takes a quarter of a short run. Node 20 has no cache of compiled code, so this is one.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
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

interface Loaded<Exports> {
  readonly exports: Exports;
  keepCode(): void;
}

/** Loads a CommonJS bundle. Call `keepCode` after its work, when V8 has compiled the functions that it uses. */
export function loadCached<Exports>(file: string, importMeta?: ImportMeta): Loaded<Exports> {
  const folder = cacheFolder();
  const { ino, ctimeMs } = fs.statSync(file);
  const stamp = Buffer.from(`${file} ${ino} ${ctimeMs}\n`);
  const entry = folder && path.join(folder, `${path.basename(file)}-${process.version}.code`);
  const cachedData = entry ? readEntry(entry, stamp) : undefined;
  const source = `(function (module, require, __filename, __dirname, importMeta) {${fs.readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(file), file, path.dirname(file), importMeta);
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

/** The same for one of litmap's own, in `dist/`. One that uses `import.meta.resolve` borrows it from an ES module. */
export function loadBundle<Exports>(name: string, importMeta?: ImportMeta): Loaded<Exports> {
  return loadCached(fileURLToPath(new URL(name, import.meta.url)), importMeta);
}
