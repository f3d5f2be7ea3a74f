// What a project's files say of Prettier. No configuration is run to find out.

import { createRequire } from "node:module";
import path from "node:path";
import { type Diagnostic, warning } from "../../tangle/diagnostic.js";
import { isConsoleTest } from "../../tangle/part.js";
import { syntaxOf } from "../../tangle/syntaxes.js";
import { readIfPresent } from "../platform/files.js";
import { library } from "../platform/libraries.js";
import { memoized } from "../platform/lists.js";
import { isFile, isInside, relativePath, showPath, upwardFrom } from "../platform/paths.js";
import type { Project } from "./project.js";

export const PRETTIER_PLUGIN = "litmap/prettier";

const SCRIPTS = ["js", "ts", "mjs", "mts", "cjs", "cts"];
/** In Prettier's order, after `package.json`. */
const CONFIGS = [
  ".prettierrc",
  ...["json", "yml", "yaml", "json5"].map((type) => `.prettierrc.${type}`),
  ...SCRIPTS.flatMap((type) => [`.prettierrc.${type}`, `prettier.config.${type}`]),
  ".prettierrc.toml",
];

interface Manifest {
  readonly prettier?: unknown;
  readonly dependencies?: Record<string, unknown>;
  readonly devDependencies?: Record<string, unknown>;
}

export interface PrettierUse {
  /** Undefined if Prettier is only a dependency. */
  readonly config: string | undefined;
  readonly hasPlugin: boolean;
}

function textOf(file: string): string {
  return isFile(file) ? (readIfPresent(file)?.toString() ?? "") : "";
}

function manifestIn(folder: string): Manifest {
  return library("jsonc-parser").parse(textOf(path.join(folder, "package.json"))) ?? {};
}

/** A configuration may take its plugins from a shared one, which it names or imports. */
function namesPlugin(file: string, text: string, depth = 0): boolean {
  const code = text.replace(/^\s*(?:#|\/\/).*/gm, "");
  if (code.includes(PRETTIER_PLUGIN)) return true;
  const shared = depth < 3 ? code.matchAll(/(?:^\s*|\bfrom\s*|\brequire\()["']([^"'\n]+)["'](?!\s*:)/g) : [];
  return [...shared].some(([, name = ""]) => {
    try {
      const other = createRequire(file).resolve(name);
      return namesPlugin(other, textOf(other), depth + 1);
    } catch {
      return false;
    }
  });
}

/** Undefined if Prettier has neither a configuration for a folder, nor a place in a `package.json` above it. */
export function prettierUseIn(start: string): PrettierUse | undefined {
  let isInstalled = false;
  for (const folder of upwardFrom(start)) {
    const { prettier, dependencies, devDependencies } = manifestIn(folder);
    const names = prettier ? ["package.json"] : CONFIGS;
    const config = names.map((name) => path.join(folder, name)).find(isFile);
    if (config) return { config, hasPlugin: namesPlugin(config, prettier ? JSON.stringify(prettier) : textOf(config)) };
    isInstalled ||= (dependencies?.prettier ?? devDependencies?.prettier) !== undefined;
  }
  return isInstalled ? { config: undefined, hasPlugin: false } : undefined;
}

/** What to tell someone whose configuration lacks the plugin. */
export function howToAddPlugin(config: string | undefined): string {
  if (config === undefined) return `run litmap init, or write { "plugins": ["${PRETTIER_PLUGIN}"] } in .prettierrc`;
  const key = /\.toml$/.test(config) ? "plugins =" : /(?:\.json|rc)$/.test(config) ? '"plugins":' : "plugins:";
  return `add this to Prettier's settings in ${showPath(config)}: ${key} ["${PRETTIER_PLUGIN}"]`;
}

/** One warning for each configuration under which Prettier would format chunks as if each were a whole program. */
export function prettierWarnings({ program, root }: Project): Diagnostic[] {
  const useIn = memoized(prettierUseIn);
  const rulesIn = memoized((folder: string) =>
    library("ignore")().add(
      [".gitignore", ".prettierignore"].map((name) => textOf(path.join(folder, name))).join("\n"),
    ),
  );
  const warnings = new Map<string | undefined, Diagnostic>();
  for (const { document, parts } of program.readings) {
    const file = document.path;
    const use = parts.count > 0 && syntaxOf(file)?.name === "markdown" ? useIn(path.dirname(file)) : undefined;
    if (use === undefined || use.hasPlugin || warnings.has(use.config)) continue;
    // Prettier reads the ignore files of the folder that it is run in.
    const folders = [root, path.dirname(use.config ?? file)].filter((folder) => isInside(folder, file));
    const first = [...parts].find((part) => !isConsoleTest(part));
    if (first === undefined || folders.some((folder) => rulesIn(folder).ignores(relativePath(folder, file)))) continue;
    const message = "Prettier would format these chunks without litmap's plugin, which can change what the code does";
    warnings.set(use.config, warning(message, first, { fix: howToAddPlugin(use.config) }));
  }
  return [...warnings.values()];
}
