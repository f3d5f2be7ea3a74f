import path from "node:path";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Document } from "../../tangle/document.js";
import { readText } from "../platform/decode.js";
import { findUpward, isFile } from "../platform/paths.js";
import { readEntangledDhall, readEntangledToml } from "./entangled.js";
import { readLitmapJson } from "./litmap-json.js";
import type { Settings, SettingsReading } from "./settings.js";

/** A later file's settings win, so `litmap.json` can be added to an Entangled project without undoing it. */
const READERS: Record<string, (document: Document) => SettingsReading> = {
  "entangled.dhall": readEntangledDhall,
  "entangled.toml": readEntangledToml,
  "litmap.json": readLitmapJson,
};

/** The files that mark a project's root. */
export const CONFIG_FILES: readonly string[] = Object.keys(READERS);

/** The nearest folder, from this one upward, that holds a configuration. */
export function findRoot(folder: string): string | undefined {
  const config = findUpward(folder, CONFIG_FILES);
  return config === undefined ? undefined : path.dirname(config);
}

export function readConfig(root: string): SettingsReading {
  const settings: Settings = {};
  const diagnostics: Diagnostic[] = [];
  for (const [name, read] of Object.entries(READERS)) {
    const file = path.join(root, name);
    if (!isFile(file)) continue;
    const { document, diagnostic } = readText(file);
    const reading = document && read(document);
    Object.assign(settings, reading?.settings);
    diagnostics.push(...(diagnostic ? [diagnostic] : []), ...(reading?.diagnostics ?? []));
  }
  return { settings, diagnostics };
}
