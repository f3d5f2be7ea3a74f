// Compiling a command takes a quarter of a short run. Node 20 has no cache of compiled code, so this is one.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { CacheEntry, type Format } from "./cache.js";
import { stampOf } from "./stamps.js";

const BYTES: Format<Buffer> = { serialize: (bytes) => bytes, deserialize: (bytes) => bytes };

interface Loaded<Exports> {
  readonly exports: Exports;
  keepCode(): void;
}

interface LoadOptions {
  readonly importMeta?: ImportMeta | undefined;
  /** Each purpose has its own entry, because it uses other functions of the bundle. */
  readonly purpose?: string;
}

/** Loads a CommonJS bundle. Call `keepCode` after its work, when V8 has compiled the functions that it uses. */
export function loadCached<Exports>(file: string, { importMeta, purpose = "code" }: LoadOptions = {}): Loaded<Exports> {
  // V8 itself checks that an entry is of its own release, but of the source only the length.
  const entry = new CacheEntry(`${purpose} ${file} ${process.version}`, [stampOf(file)], BYTES);
  const cachedData = entry.read();
  const source = `(function (module, require, __filename, __dirname, importMeta) {${fs.readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(file), file, path.dirname(file), importMeta);
  let isCached = cachedData !== undefined && !script.cachedDataRejected;

  function keepCode(): void {
    if (!isCached) entry.write(script.createCachedData());
    isCached = true;
  }

  return { exports: module.exports, keepCode };
}

/** The same for one of litmap's own, in `dist/`. One that uses `import.meta.resolve` borrows it from an ES module. */
export function loadBundle<Exports>(name: string, importMeta?: ImportMeta): Loaded<Exports> {
  return loadCached(fileURLToPath(new URL(name, import.meta.url)), { importMeta });
}
