import fs from "node:fs";
import path from "node:path";
import { fromUtf16 } from "../../platform/decode.js";
import { unlessSystemError } from "../../platform/errors.js";
import { readIfPresent } from "../../platform/files.js";
import { lazy } from "../../platform/lists.js";
import { statOf } from "../../platform/paths.js";
import type { ShownModules } from "../shown-modules.js";
import type { Script } from "../ts-diagnostic.js";
import type { FileCallbacks, NativeLibrary } from "./api.js";

/** Lays the documents' modules over the disk. The compiler reads every other file itself. */
export function callbacksOf(shown: ShownModules, { useOS, noop }: NativeLibrary["serverFS"]): FileCallbacks {
  function getAccessibleEntries(folder: string): unknown {
    const own = shown.entriesOf(folder);
    if (own === undefined && !shown.hidesFiles) return useOS;
    const names = { files: new Set(own?.files), directories: new Set(own?.directories) };
    for (const name of unlessSystemError(() => fs.readdirSync(folder)) ?? []) {
      const stat = statOf(path.join(folder, name));
      if (stat && !shown.isHidden(path.join(folder, name)))
        names[stat.isDirectory() ? "directories" : "files"].add(name);
    }
    return { files: [...names.files].sort(), directories: [...names.directories].sort() };
  }

  return {
    readFile: (file) => shown.textOf(file) ?? useOS,
    fileExists: (file) => shown.hasFile(file) || (!shown.isHidden(file) && useOS),
    directoryExists: (folder) => shown.hasFolder(folder) || useOS,
    getAccessibleEntries,
    realpath: (file) => shown.moduleAt(file)?.posixPath ?? useOS,
    stat: useOS,
    writeFile: noop,
    removeFile: noop,
  };
}

/** As the compiler counts it: without a byte-order mark, and with its own line ends. */
function textOnDisk(file: string): string {
  const bytes = readIfPresent(file) ?? Buffer.alloc(0);
  return (fromUtf16(bytes) ?? bytes.toString()).replace(/^\ufeff/, "");
}

/** A plain file is read only if its text is wanted. */
export function scriptOf(shown: ShownModules, fileName: string): Script {
  const read = lazy(() => shown.textOf(fileName) ?? textOnDisk(fileName));
  return {
    fileName,
    get text() {
      return read();
    },
  };
}
