import { library } from "../platform/libraries.js";
import { memoized } from "../platform/lists.js";
import type { Patterns } from "./settings.js";

function withoutBraces(glob: string): string[] {
  const [, before = "", choices, after = ""] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(glob) ?? [];
  return choices === undefined ? [glob] : choices.split(",").flatMap((one) => withoutBraces(before + one + after));
}

/** From the root, git's patterns are globs that lack only braces. They need no file to be on disk. */
function testOf(globs: readonly string[]): (path: string) => boolean {
  const rules = library("ignore")({ ignorecase: false, allowRelativePaths: true });
  rules.add(globs.flatMap(withoutBraces).map((glob) => `/${glob.replace(/^\.?\//, "")}`));
  return (path) => rules.ignores(path);
}

/** Tests for paths from the root, with forward slashes. */
export const matchersOf: (patterns: Patterns) => Record<"includes" | "excludes", (path: string) => boolean> = memoized(
  ({ include, exclude }) => ({ includes: testOf(include.map(({ glob }) => glob)), excludes: testOf(exclude) }),
);
