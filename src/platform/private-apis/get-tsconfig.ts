// get-tsconfig takes no file system, but asks its cache before each call of `fs`, by keys that are not documented.
// So package.json holds the library to one minor release.
// Guarded by test/hosts/node/settings.test.js
import path from "node:path";

/** A cache that answers for the JSON files that `read` has in memory. */
export function cacheWith(read: (file: string) => string | undefined): Map<string, string> {
  const cache = new Map<string, unknown>();
  const stored = cache.get.bind(cache);
  cache.get = (key) => {
    const [, call, name] = /^(existsSync|statSync|readFileSync):(.*\.json)(?::utf8)?$/s.exec(key) ?? [];
    const text = name && read(path.resolve(name));
    if (text === undefined) return stored(key);
    return call === "statSync" ? { isFile: () => true, isDirectory: () => false } : call === "existsSync" || text;
  };
  return cache as Map<string, string>;
}
