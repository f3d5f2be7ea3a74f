import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { unlessSystemError } from "./errors.js";
import { memoized } from "./lists.js";
import { spellingOf } from "./path-spelling.js";

export const { withForwardSlashes, isInPackage, relativePath, urlFrom, isInside, allowsName } = spellingOf(path);

/** Undefined if the URL names no file. */
export function pathOfUrl(url: string | undefined): string | undefined {
  try {
    return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  } catch {
    return undefined;
  }
}

const canonicalFolder = memoized(realPath);

/** Canonical, as documents are. On Windows, `process.cwd()` may keep a mapped drive, a junction or a lower-case drive letter. */
export function currentFolder(): string {
  return canonicalFolder(process.cwd());
}

/** A path as people should see it: relative to the current directory. */
export function showPath(file: string): string {
  return path.isAbsolute(file) ? path.relative(currentFolder(), file) || "." : file;
}

/** Undefined when nothing can be found there. Links are followed. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A link that leads nowhere counts. */
export function exists(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

/** Where an absolute path leads once links are followed, even if its end does not exist yet. */
export function realPath(file: string): string {
  const parent = path.dirname(file);
  if (parent === file) return file;
  try {
    return fs.realpathSync.native(file);
  } catch (thrown) {
    const here = path.join(realPath(parent), path.basename(file));
    const isMissing = (thrown as NodeJS.ErrnoException).code === "ENOENT";
    const isDangling = isMissing && fs.lstatSync(here, { throwIfNoEntry: false })?.isSymbolicLink();
    return isDangling ? realPath(path.resolve(path.dirname(here), fs.readlinkSync(here))) : here;
  }
}

/** A `realPath` for many files in few folders. It follows each folder's links once, so it is for one step of work only. */
export function realPathsOnce(): (file: string) => string {
  // Other systems also correct the letter case of a file's own name.
  if (process.platform !== "linux") return realPath;
  const realFolder = memoized(realPath);
  return (file) =>
    unlessSystemError(() => fs.lstatSync(file, { throwIfNoEntry: false }))?.isSymbolicLink()
      ? realPath(file)
      : path.join(realFolder(path.dirname(file)), path.basename(file));
}

/** The one spelling of a file that a user names: absolute, in a folder without links, as Node has it. */
export function canonicalPath(name: string): string {
  const file = path.resolve(name);
  const named = path.join(realPath(path.dirname(file)), path.basename(file));
  // Other systems find a file by its name in any letter case.
  const real = process.platform === "linux" ? named : realPath(file);
  return real.toLowerCase() === named.toLowerCase() ? real : named;
}

/** A program asks whether it is the main one by comparing `argv[1]` with its own path, whose drive letter is a capital. */
export function spellMainAsModule(): void {
  const [, main] = process.argv;
  const hasNoMain = process.execArgv.some((flag) => /^-(?:e|pe?|-eval|-print)(?:=|$)/.test(flag));
  if (main !== undefined && !hasNoMain) process.argv[1] = main.replace(/^[a-z]:\\/, (drive) => drive.toUpperCase());
}

/** A folder and each one above it. */
export function* upwardFrom(folder: string): Generator<string> {
  for (let at = folder; ; at = path.dirname(at)) {
    yield at;
    if (path.dirname(at) === at) return;
  }
}

/** The nearest file of one of these names, in a folder or above it. */
export function findUpward(
  folder: string,
  names: readonly string[],
  exists: (file: string) => boolean = isFile,
): string | undefined {
  for (const at of upwardFrom(folder)) {
    const found = names.map((name) => path.join(at, name)).find(exists);
    if (found) return found;
  }
  return undefined;
}
