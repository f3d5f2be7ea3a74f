// How paths are spelled, which is all that differs from one system to the next. Nothing here looks at the disk.
import type { PlatformPath } from "node:path";
import { relativeUrl } from "../../tangle/source-map.js";

export interface Spelling {
  withForwardSlashes(file: string): string;
  /** Whether a file lies in `node_modules` or, with a `name`, in that package there. */
  isInPackage(file: string, name?: string): boolean;
  /** The way from a folder to a file, with forward slashes. To another drive, it is the whole path. */
  relativePath(folder: string, file: string): string;
  /** The same as a URL, for a source map. */
  urlFrom(folder: string, file: string): string;
  /** Whether `file` is `folder` or lies below it. */
  isInside(folder: string, file: string): boolean;
  /** Whether the system lets a file or a folder have this name. */
  allowsName(name: string): boolean;
}

/** Node writes some of these all the same: to a hidden stream of another file, or where no other program can open them. */
const NOT_ON_WINDOWS = /[<>:"|?*]|[. ]$|.{256}|^(?:con|prn|aux|nul|com[1-9]|lpt[1-9])(?:\.|$)/i;

/** Segments that are not empty, and do not start with a dot. */
const PLAIN_PATH = /^(?:[\\/][^\\/.][^\\/]*)+$/;

/** The spelling of one system: give it `path.win32` or `path.posix`. */
export function spellingOf(path: PlatformPath): Spelling {
  const withForwardSlashes = (file: string): string => file.replaceAll(path.sep, "/");

  function relativePath(folder: string, file: string): string {
    // This is asked several times for each output, and nearly always the answer is simply the rest of the path.
    const rest = file.startsWith(folder + path.sep) && path.isAbsolute(folder) ? file.slice(folder.length) : "";
    return withForwardSlashes(PLAIN_PATH.test(rest) ? rest.slice(1) : path.relative(folder, file));
  }

  return {
    withForwardSlashes,
    relativePath,
    allowsName: (name) => path.sep === "/" || !NOT_ON_WINDOWS.test(name),
    isInPackage: (file, name) => withForwardSlashes(file).includes(`/node_modules/${name ? `${name}/` : ""}`),
    urlFrom(folder, file) {
      const way = relativePath(folder, file);
      if (!path.isAbsolute(way)) return relativeUrl(way);
      return way.startsWith("//")
        ? `file:${relativeUrl(way)}`
        : `file:///${way.slice(0, 2)}${relativeUrl(way.slice(2))}`;
    },
    isInside(folder, file) {
      const way = relativePath(folder, file);
      return way !== ".." && !way.startsWith("../") && !path.isAbsolute(way);
    },
  };
}
