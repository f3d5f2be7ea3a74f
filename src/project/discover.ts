import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, warning } from "../../tangle/diagnostic.js";
import { isScript } from "../../tangle/script/kind.js";
import type { Dialect } from "../../tangle/syntax.js";
import { isDocument, isSearchedFor } from "../../tangle/syntaxes.js";
import { readText } from "../platform/decode.js";
import { library } from "../platform/libraries.js";
import { memoized } from "../platform/lists.js";
import { isFile, isInside, statOf, upwardFrom, withForwardSlashes } from "../platform/paths.js";
import { CONFIG_FILES } from "./config.js";
import { type IgnoreFile, ignoreFileIn, isIgnored, rulesWithin } from "./gitignore.js";
import { type Pattern, SEARCH_SUFFIX, type Settings } from "./settings.js";

export type NameTest = (name: string) => unknown;

/** Marks a folder of woven Markdown, which has copies of the documents. */
export const WOVEN_LIST = ".litmap-woven";

/** Folders in which documents are never looked for unasked. */
export function isSkippedFolder(name: string): boolean {
  return name === "node_modules" || name.startsWith(".");
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that we may not list, such as a database's volume, holds none of the user's documents.
    return [];
  }
}

/** A linked worktree is another copy of the project, and a submodule is not. */
function isWorktree(folder: string): boolean {
  return /^gitdir: .*[\\/]worktrees[\\/][^\\/]+$/.test(readText(path.join(folder, ".git")).document?.text.trim() ?? "");
}

function* walk(folder: string, isWanted: NameTest, outer: readonly IgnoreFile[], isTop: boolean): Generator<string> {
  const entries = entriesOf(folder);
  const holds = (name: string): boolean => entries.some((entry) => entry.name === name);
  if (!isTop && ([...CONFIG_FILES, WOVEN_LIST].some(holds) || (holds(".git") && isWorktree(folder)))) return;
  const ignoreFiles = holds(".gitignore") ? [...ignoreFileIn(folder), ...outer] : outer;
  for (const entry of entries) {
    const isFolder = entry.isDirectory();
    // `._a.md` is what macOS leaves beside `a.md` on a foreign disk.
    if (isFolder ? isSkippedFolder(entry.name) : !isWanted(entry.name) || entry.name.startsWith("._")) continue;
    const file = path.join(folder, entry.name);
    if (isIgnored(file, isFolder, ignoreFiles)) continue;
    if (isFolder) yield* walk(file, isWanted, rulesWithin(file, ignoreFiles), false);
    else if (entry.isFile() || isFile(file)) yield file;
  }
}

/** By code unit, so the same on every machine. Entangled compares folder by folder. */
export function sorted(files: Iterable<string>, dialect?: Dialect): string[] {
  const separator = dialect === "entangled" ? "\0" : "/";
  const keyed = Array.from(files, (file) => ({ file, key: withForwardSlashes(file).replaceAll("/", separator) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ file }) => file);
}

/** The wanted files under a folder, sorted, less hidden folders, packages, other projects, worktrees and what git ignores. */
export function filesUnder(folder: string, root: string, isWanted: NameTest): string[] {
  let outer: IgnoreFile[] = [];
  for (const inner of [...upwardFrom(folder)].filter((one) => one !== root && isInside(root, one)).reverse()) {
    outer = [...ignoreFileIn(path.dirname(inner)), ...outer];
    // To name an ignored folder is to ask for what is in it.
    outer = isIgnored(inner, true, outer) ? [] : rulesWithin(inner, outer);
  }
  return sorted(walk(folder, isWanted, outer, true));
}

/** Whether a pattern ends in an extension, alone or among others as in `*.{md,mdx}`. */
function spells(glob: string, extension: string): boolean {
  return new RegExp(`[.{,(|]${extension.slice(1)}(?:$|[,})|])`, "i").test(glob);
}

/** Whether an entry of the `examples` setting is about JavaScript or TypeScript files. */
export function namesScripts(glob: string): boolean {
  return isScript(glob) || /\.[{(][^/]*\b(?:[cm]?[jt]s|[jt]sx)\b[^/]*$/.test(glob);
}

/** The documents that a configuration lists, sorted, each with the index of the first pattern that matches it. */
export function listedDocuments(
  root: string,
  { documents, dialect }: Settings,
  diagnostics: Diagnostic[],
): Map<string, number> {
  const exclude = documents?.exclude ?? [];

  const isWoven: (folder: string) => boolean = memoized(
    (folder) =>
      folder !== root &&
      isInside(root, folder) &&
      (isFile(path.join(folder, WOVEN_LIST)) || isWoven(path.dirname(folder))),
  );

  function matching(glob: string, ignored: readonly string[]): string[] {
    const { globSync, escapePath } = library("tinyglobby");
    const pattern = statOf(path.resolve(root, glob)) ? escapePath(glob) : glob;
    const options = { cwd: root, ignore: [...ignored, "**/node_modules/**"], absolute: true };
    return globSync(pattern, options)
      .map((file) => path.resolve(file))
      .filter((file) => !isWoven(path.dirname(file)))
      .filter((file) => isSearchedFor(file) || (isDocument(file) && spells(glob, path.extname(file))));
  }

  function searched(folder: string): string[] {
    const excluded = new Set(exclude.flatMap((glob) => matching(glob, [])));
    return filesUnder(folder, root, isSearchedFor).filter((file) => !excluded.has(file));
  }

  function match({ glob, place }: Pattern): string[] {
    const found = glob.endsWith(SEARCH_SUFFIX)
      ? searched(path.resolve(root, path.posix.dirname(glob)))
      : matching(glob, exclude);
    if (found.length === 0 && !namesScripts(glob))
      diagnostics.push(warning(`"${glob}" does not match any .md or .nw document`, place));
    return found;
  }

  const found = documents?.include.flatMap((pattern, index) => match(pattern).map((file) => [file, index] as const));
  const ranks = new Map(found?.toReversed());
  return new Map(sorted(ranks.keys(), dialect).map((file) => [file, ranks.get(file) as number]));
}
