// Prettier must leave the outputs on disk alone. What it made of one, with its markers, would look like a hand edit.

import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "../../platform/errors.js";
import { library } from "../../platform/libraries.js";
import { currentFolder, isFile } from "../../platform/paths.js";
import { CONFIG_FILES, findRoot } from "../../project/config.js";
import { modulesOf } from "../../workspace/modules.js";
import type { Workspace } from "../../workspace/workspace.js";
import { isUneditedOutput } from "../../write/generated.js";
import { stateFolder } from "../../write/state.js";

/**
 * The names, without folders, of the files that litmap has written around and below the current directory. A plugin
 * can claim a file of a built-in language only by such a name.
 */
export function namesOfOutputs(workspace: Workspace): string[] {
  const cwd = currentFolder();
  const around = findRoot(cwd);
  // An editor may start Prettier in a folder that is far too large to search.
  if (around === undefined && !isFile(path.join(cwd, "package.json"))) return [];
  const search = { cwd, absolute: true, ignore: ["**/node_modules"], followSymbolicLinks: false };
  const inner = library("tinyglobby").globSync(`**/{${CONFIG_FILES}}`, search);
  const roots = new Set([around ?? cwd, ...inner.map((file) => path.resolve(file, ".."))]);
  const outputs = [...roots].flatMap((root) => [...modulesOf(workspace.projectAt(root)).keys()]).filter(isFile);
  const states = [...roots].flatMap((root) => unlessSystemError(() => fs.readdirSync(stateFolder(root))) ?? []);
  return [
    ...new Set([...outputs.map((file) => path.basename(file)), ...states.filter((name) => name.endsWith(".json"))]),
  ];
}

/** Whether a file is litmap's to write: its state, or an output that nobody has edited. */
export function isOurs(workspace: Workspace, file: string): boolean {
  return path.dirname(file) === stateFolder(path.resolve(file, "../..")) || isUneditedOutput(workspace, file);
}
