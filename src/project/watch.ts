import { once } from "node:events";
import path from "node:path";
import { watch } from "chokidar";
import { isDocument } from "../../tangle/syntaxes.js";
import { isInside, realPath, relativePath, statOf } from "../platform/paths.js";
import { QUIET_MS } from "../platform/quiet.js";
import { CONFIG_FILES, readConfig } from "./config.js";
import { isSkippedFolder, type NameTest } from "./discover.js";
import type { Selection } from "./project.js";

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

function foldersOf({ root, named }: Selection, isAllOfRoot: boolean): Watched {
  const { documents } = readConfig(root).settings;
  const folders: Watched = new Map([[root, isAllOfRoot]]);
  const bases = documents?.include.map(({ glob }) => baseOf(root, glob)) ?? (named.length > 0 ? named : [root]);
  for (const base of bases.flatMap((name) => [name, realPath(name)])) {
    const folder = existingFolder(base);
    const isDocumentInIt = isDocument(base) && path.dirname(base) === folder;
    folders.set(folder, folders.get(folder) || !isDocumentInIt);
  }
  return folders;
}

function matters(file: string): boolean {
  const name = path.basename(file);
  return isDocument(name) || name === ".gitignore" || CONFIG_FILES.includes(name);
}

async function watchFolders(
  folders: Watched,
  alsoMatters: NameTest | undefined,
  onEvent: () => void,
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
    ignorePermissionErrors: true,
    ignored: (file, stat) =>
      stat !== undefined && !(stat.isDirectory() ? isWanted(file) : matters(file) || alsoMatters?.(file)),
  });
  watcher.on("all", onEvent).on("error", onError);
  await once(watcher, "ready");
  return () => watcher.close();
}

/**
 * Calls `onChange` now, and again whenever a document or the configuration is edited, added or deleted.
 * With `alsoMatters`, so it does for the files whose paths pass that test, anywhere in the project.
 * Calls never overlap. It ends only by rejecting, when watching or `onChange` fails.
 */
export async function watchProject(
  selection: Selection,
  onChange: () => void | Promise<void>,
  alsoMatters?: NameTest,
): Promise<never> {
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  let failure: unknown;
  let watchedKey = "";
  let stop = async (): Promise<void> => {};

  function onEvent(): void {
    clearTimeout(timer);
    timer = setTimeout(() => wake(), QUIET_MS);
  }

  function onError(thrown: unknown): void {
    failure = thrown;
    onEvent();
  }

  try {
    while (failure === undefined) {
      // Watching starts before reading, so no edit falls between the two.
      const folders = foldersOf(selection, alsoMatters !== undefined);
      const key = JSON.stringify([...folders]);
      if (key !== watchedKey) {
        await stop();
        stop = await watchFolders(folders, alsoMatters, onEvent, onError);
        watchedKey = key;
      }
      const changed = new Promise<void>((resolve) => {
        wake = resolve;
      });
      await onChange();
      await changed;
    }
    throw failure;
  } finally {
    await stop();
  }
}
