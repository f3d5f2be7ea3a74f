import path from "node:path";
import type { Ignore } from "ignore";
import { readText } from "../platform/decode.js";
import { library } from "../platform/libraries.js";
import { relativePath } from "../platform/paths.js";

/** The rules of one `.gitignore`, and the folder that they are relative to. */
export interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

/** As in git, the innermost file that has a rule for the path decides. */
export function isIgnored(file: string, isFolder: boolean, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of ignoreFiles) {
    const { ignored, unignored } = rules.test(relativePath(folder, file) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/**
 * The rules for what lies in a folder that is not ignored. An outer file may still ignore it, overruled by an inner one.
 * The library would then ignore all below it, where git goes on judging each entry by itself.
 */
export function rulesWithin(inner: string, ignoreFiles: readonly IgnoreFile[]): IgnoreFile[] {
  return ignoreFiles.map(({ folder, rules }) => {
    const way = `${relativePath(folder, inner)}/`;
    if (!rules.ignores(way)) return { folder, rules };
    return {
      folder,
      rules: newRules()
        .add(rules)
        .add(`!/${way.replace(/[\\*?[\] ]/g, "\\$&")}`),
    };
  });
}

function newRules(): Ignore {
  return library("ignore")({ ignorecase: false, allowRelativePaths: true });
}

export function ignoreFileIn(folder: string): IgnoreFile[] {
  const text = readText(path.join(folder, ".gitignore")).document?.text;
  return text ? [{ folder, rules: newRules().add(text) }] : [];
}
