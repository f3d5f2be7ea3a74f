import { type Diagnostic, error, warning } from "../../tangle/diagnostic.js";
import type { Document, Place } from "../../tangle/document.js";
import { library } from "../platform/libraries.js";
import type { Settings, SettingsReading } from "./settings.js";

const DEFAULT_WATCH_LIST = ["**/*.md"];
/** Hooks that only move annotations, or whose work our reader does anyway. */
const HARMLESS_HOOK = /^~?(?:shebang|spdx_license)$|^quarto_attributes$|^~(?!quarto_attributes$)/;

/** Settings that we lack, each with a test of whether its value would change an output. */
const LACKING: Record<string, (value: unknown) => boolean> = {
  markers: () => true,
  namespace: () => true,
  annotation_format: () => true,
  use_line_directives: (value) => value === true,
  hooks: (value) => !Array.isArray(value) || value.some((hook) => !HARMLESS_HOOK.test(String(hook))),
};

/** The TOML parser gives no positions for keys, so the key is looked for at the start of a line. */
function placeOfKey(document: Document, key: string): Place {
  const match = new RegExp(`^([ \\t[,"']*)${key}\\b`, "m").exec(document.text);
  const start = match ? match.index + (match[1] as string).length : 0;
  return { document, start, end: match ? start + key.length : 0 };
}

function settingsOf(watched: readonly string[], ignored: readonly string[], place: Place): Settings {
  // Entangled matches a pattern to ignore from the right, so `README.md` means one in any folder.
  const exclude = ignored.flatMap((glob) => [glob, `**/${glob}`]);
  return { dialect: "entangled", documents: { include: watched.map((glob) => ({ glob, place })), exclude } };
}

/** Reads `entangled.toml`. */
export function readEntangledToml(document: Document): SettingsReading {
  const { parse, TomlError } = library("smol-toml");
  const diagnostics: Diagnostic[] = [];
  let table: Record<string, unknown>;
  try {
    table = parse(document.text);
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    const start = document.lines.offsetAt({ line: thrown.line - 1, column: thrown.column - 1 }) ?? 0;
    return {
      settings: {},
      diagnostics: [error(thrown.message.split("\n")[0] as string, { document, start, end: start })],
    };
  }

  function list(key: string): string[] | undefined {
    const value = table[key];
    if (value === undefined || (Array.isArray(value) && value.every((item) => typeof item === "string" && item)))
      return value;
    diagnostics.push(error(`${key} must be a list of globs`, placeOfKey(document, key)));
    return undefined;
  }

  for (const [key, matters] of Object.entries(LACKING)) {
    if (!(key in table) || !matters(table[key])) continue;
    diagnostics.push(
      warning(`Entangled's ${key} setting is not supported, so the output may differ`, placeOfKey(document, key)),
    );
  }
  const namespace = table.namespace_default ?? "global";
  if (namespace !== "global" && namespace !== "private") {
    diagnostics.push(
      error('namespace_default must be "global" or "private"', placeOfKey(document, "namespace_default")),
    );
  }
  const settings = settingsOf(
    list("watch_list") ?? DEFAULT_WATCH_LIST,
    list("ignore_list") ?? [],
    placeOfKey(document, "watch_list"),
  );
  return {
    settings:
      "namespace_default" in table
        ? { ...settings, scope: namespace === "private" ? "document" : "project" }
        : settings,
    diagnostics,
  };
}

/** Reads Entangled 1's `entangled.dhall`. Dhall is a programming language, so only a literal `watchList` is taken. */
export function readEntangledDhall(document: Document): SettingsReading {
  const literal = /\bwatchList\s*=\s*\[([^\]]*)\](?!\s*#)/.exec(document.text)?.[1];
  const place = placeOfKey(document, "watchList");
  const watched = Array.from(literal?.matchAll(/"([^"]+)"/g) ?? [], (match) => match[1] as string);
  const diagnostics =
    literal === undefined ? [warning("watchList is not a literal list, so every .md file is read", place)] : [];
  return { settings: settingsOf(literal === undefined ? DEFAULT_WATCH_LIST : watched, [], place), diagnostics };
}
