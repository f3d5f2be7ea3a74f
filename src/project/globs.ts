// Globs have picomatch's syntax, as in Vitest. Where the disk is searched, tinyglobby applies the same library.

import path from "node:path";
import { library } from "../platform/libraries.js";
import { memoized } from "../platform/lists.js";
import { type Patterns, SEARCH_SUFFIX } from "./settings.js";

/**
 * Tests a relative path with forward slashes, which need not be on disk. A glob that matches a folder matches all below
 * it, and parentheses also stand for themselves, as in the `(group)` folders of many web frameworks.
 */
export function globTest(globs: readonly string[]): (path: string) => boolean {
  const patterns = globs.flatMap((glob) => {
    const plain = glob.replace(/^\.?\/|\/$/g, "");
    return [plain, plain.replace(/(?<!\\)[()]/g, "\\$&")].flatMap((one) => (one ? [one, `${one}/**`] : []));
  });
  const isMatch = library("picomatch")(patterns, { dot: true, nonegate: true });
  return (path) => isMatch(path);
}

/** The same for an entry of a list of documents, which may be a plain path, or search a folder. */
export function documentTest(entry: string): (path: string) => boolean {
  const isMatch = globTest([entry.endsWith(SEARCH_SUFFIX) ? entry.replace(/\.{3}$/, "**") : entry]);
  return (name) => name === path.posix.normalize(entry) || isMatch(name);
}

/** Tests for paths from the root. */
export const matchersOf: (patterns: Patterns) => Record<"includes" | "excludes", (path: string) => boolean> = memoized(
  ({ include, exclude }) => ({ includes: globTest(include.map(({ glob }) => glob)), excludes: globTest(exclude) }),
);
