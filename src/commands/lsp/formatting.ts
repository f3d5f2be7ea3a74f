import { createRequire } from "node:module";
import path from "node:path";
import { hunksBetween } from "../../../tangle/diff/sequences.js";
import type { Document, DocumentEdit } from "../../../tangle/document.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { prettierFrom } from "../../platform/project-prettier.js";
import { PRETTIER_PLUGIN } from "../../project/prettier-config.js";
import { refuse } from "./refusal.js";

/** Prettier would look for a plugin from the current directory, which the editor has chosen. */
function pluginFrom(file: string, name: string): string {
  try {
    return createRequire(file).resolve(name);
  } catch {
    return name;
  }
}

/** What the project's Prettier makes of a document, with litmap's plugin whether or not its settings name that. */
export async function formattingEdits(document: Document, root: string): Promise<DocumentEdit[]> {
  const { path: file, text, lines } = document;
  const prettier = (await prettierFrom(file)) ?? refuse("Formatting needs Prettier: install it in this project.");
  const ignorePath = [".gitignore", ".prettierignore"].map((name) => path.join(root, name));
  if ((await prettier.getFileInfo(file, { ignorePath, resolveConfig: false })).ignored) return [];
  await prettier.clearConfigCache();
  const config = await prettier.resolveConfig(file, { editorconfig: true });
  const others = (config?.plugins ?? []).filter((plugin) => plugin !== PRETTIER_PLUGIN);
  const plugins = [
    ...others.map((plugin) => (typeof plugin === "string" ? pluginFrom(file, plugin) : plugin)),
    new URL("prettier.js", BUNDLES_URL).href,
  ];
  const formatted = await prettier
    .format(text, { ...config, filepath: file, plugins, endOfLine: "lf" })
    .catch((thrown: Error) => refuse(thrown.message));
  const [before, after] = [text, formatted].map((one) => one.split(/(?<=\n)/)) as [string[], string[]];
  const offsetOf = (line: number): number => (line < before.length ? lines.start(line) : text.length);
  return hunksBetween(before, after).map(({ oldStart, oldEnd, newStart, newEnd }) => ({
    document,
    start: offsetOf(oldStart),
    end: offsetOf(oldEnd),
    text: after.slice(newStart, newEnd).join(""),
  }));
}
