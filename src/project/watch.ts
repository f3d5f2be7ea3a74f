import { once } from "node:events";
import path from "node:path";
import { watch } from "chokidar";
import { isDocument } from "../../tangle/syntaxes.js";
import { unlessSystemError } from "../platform/errors.js";
import { readIfPresent } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { isInside, realPath, relativePath, statOf } from "../platform/paths.js";
import { QUIET_MS } from "../platform/quiet.js";
import { stampOf } from "../platform/stamps.js";
import { CONFIG_FILES, readConfig } from "./config.js";
import { isSkippedFolder, type NameTest } from "./discover.js";
import type { Selection } from "./project.js";

/** Files' times come from a coarser clock than ours. */
const CLOCK_TICK_MS = 10;

/** How long an eager watcher waits for the rest of a save. */
const EAGER_MS = 5;

/** A folder to watch, and whether the folders below it matter. */
type Watched = Map<string, boolean>;

function existingFolder(folder: string): string {
  return statOf(folder)?.isDirectory() ? folder : existingFolder(path.dirname(folder));
}

/** The part of a glob before its first wildcard. */
function baseOf(root: string, glob: string): string {
  const segments = glob.split("/");
  const wild = segments.findIndex((segment) => /[*?[{(]|^\.\.\.$/.test(segment));
  return path.resolve(root, segments.slice(0, wild === -1 ? undefined : wild).join("/"));
}

function foldersOf({ root, named }: Selection, isAllOfRoot: boolean, files: readonly string[]): Watched {
  const { documents } = readConfig(root).settings;
  const folders: Watched = new Map([[root, isAllOfRoot]]);
  const bases = documents?.include.map(({ glob }) => baseOf(root, glob)) ?? (named.length > 0 ? named : [root]);
  for (const base of bases.flatMap((name) => [name, realPath(name)])) {
    const folder = existingFolder(base);
    const isDocumentInIt = isDocument(base) && path.dirname(base) === folder;
    folders.set(folder, folders.get(folder) || !isDocumentInIt);
  }
  for (const folder of new Set(files.map((file) => existingFolder(path.dirname(file)))))
    folders.set(folder, folders.get(folder) ?? false);
  return folders;
}

function matters(file: string): boolean {
  const name = path.basename(file);
  return isDocument(name) || name === ".gitignore" || CONFIG_FILES.includes(name);
}

async function watchFolders(
  folders: Watched,
  alsoMatters: NameTest | undefined,
  onEvent: (file: string) => void,
  onError: (thrown: unknown) => void,
): Promise<() => Promise<void>> {
  const isWanted = (folder: string): boolean =>
    [...folders].some(
      ([top, isDeep]) =>
        isInside(folder, top) ||
        (isDeep && isInside(top, folder) && !relativePath(top, folder).split("/").some(isSkippedFolder)),
    );
  const watcher = watch([...folders.keys()], {
    ignoreInitial: true,
    // That would ignore every path that looks like an editor's backup.
    atomic: false,
    ignorePermissionErrors: true,
    ignored: (file, stat) =>
      stat !== undefined && !(stat.isDirectory() ? isWanted(file) : matters(file) || alsoMatters?.(file)),
  });
  watcher.on("all", (event, file) => event.endsWith("Dir") || onEvent(file)).on("error", onError);
  await once(watcher, "ready");
  return () => watcher.close();
}

/** The stamp is for a change that is undone, and the hash for one within a tick of the clock. */
function stateOf(file: string): string {
  return stampOf(file) + hashOf(unlessSystemError(() => readIfPresent(file)) ?? "");
}

export interface WatchOptions {
  /** Other files that matter, anywhere in the project. */
  readonly alsoMatters?: NameTest | undefined;
  /** Yet others, by path. It is asked again before and after each call. */
  readonly files?: () => readonly string[];
  /** Whether a file is as the watcher's own work left it. Such a change causes no call. */
  readonly isOwnWrite?: (file: string) => boolean;
  /** The work is quick and safe to repeat, so it starts at once, and is done again if a save turns out to be unfinished. */
  readonly isEager?: boolean;
}

/**
 * Calls `onChange` now, and again whenever a document or the configuration is edited, added or deleted.
 * Calls never overlap. It ends only by rejecting, when watching or `onChange` fails.
 */
export async function watchProject(
  selection: Selection,
  onChange: () => void | Promise<void>,
  options: WatchOptions = {},
): Promise<never> {
  const { alsoMatters, isOwnWrite = () => false } = options;
  const events = new Set<string>();
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  let failure: unknown;
  let watchedKey = "";
  let watchedFiles: ReadonlySet<string> = new Set();
  let stop = async (): Promise<void> => {};

  function onEvent(file: string): void {
    events.add(file);
    waitFor(options.isEager ? EAGER_MS : QUIET_MS);
  }

  function waitFor(milliseconds: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      // A file that is missing or empty is most likely in the middle of a save.
      if (milliseconds < QUIET_MS && [...events].some((file) => !statOf(file)?.size)) waitFor(QUIET_MS);
      else wake();
    }, milliseconds);
  }

  /** For a while after each event, the watcher drops those that leave the file's size and time as they were. */
  function lookAgainAt(file: string): void {
    const state = stateOf(file);
    setTimeout(() => stateOf(file) === state || onEvent(file), QUIET_MS);
  }

  function onError(thrown: unknown): void {
    failure = thrown;
    wake();
  }

  /** The new watcher starts before the old one stops, so no edit falls between the two. */
  async function follow(): Promise<void> {
    const files = new Set(options.files?.());
    const folders = foldersOf(selection, alsoMatters !== undefined, [...files]);
    const key = JSON.stringify([[...folders], [...files]]);
    if (key === watchedKey) return;
    const stopOld = stop;
    stop = await watchFolders(folders, (file) => files.has(file) || alsoMatters?.(file), onEvent, onError);
    watchedKey = key;
    watchedFiles = files;
    await stopOld();
  }

  async function nextChange(): Promise<void> {
    while (failure === undefined) {
      if (timer !== undefined || events.size === 0)
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      if (options.isEager) events.forEach(lookAgainAt);
      const changed = [...events].filter((file) => !isOwnWrite(file));
      events.clear();
      if (changed.length > 0) return;
    }
    throw failure;
  }

  try {
    for (; ; await nextChange()) {
      // Watching starts before reading.
      await follow();
      const [known, started] = [watchedKey, Date.now() - CLOCK_TICK_MS];
      await onChange();
      if (options.files) await follow();
      // A file that this call made may have been edited before the watcher reached it.
      for (const file of known === watchedKey ? [] : watchedFiles)
        if ((statOf(file)?.ctimeMs ?? 0) >= started) onEvent(file);
    }
  } finally {
    await stop();
  }
}
