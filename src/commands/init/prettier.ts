import fs from "node:fs";
import { isMap, isSeq, parseDocument } from "yaml";
import { writeAtomically } from "../../platform/files.js";
import { realPath } from "../../platform/paths.js";
import { prettierFrom } from "../../platform/project-prettier.js";
import { PRETTIER_PLUGIN } from "../../project/prettier-config.js";

/** A YAML configuration with the plugin added, and its comments kept. Undefined if it is of the wrong shape. */
export function yamlWithPlugin(text: string): string | undefined {
  const document = parseDocument(text);
  const plugins = isMap(document.contents) ? document.get("plugins") : undefined;
  if (document.errors.length > 0 || !(document.contents === null || isMap(document.contents))) return undefined;
  if (isSeq(plugins)) plugins.add(document.createNode(PRETTIER_PLUGIN));
  else if (plugins === undefined) document.set("plugins", [PRETTIER_PLUGIN]);
  else return undefined;
  const edited = document.toString({ lineWidth: 0 });
  return text.includes("\r\n") ? edited.replaceAll("\n", "\r\n") : edited;
}

/** Formats a file that `init` wrote with the project's own Prettier, unless it did not pass Prettier's check before. */
export async function keepFormatted(file: string, before: string | undefined): Promise<void> {
  try {
    const prettier = await prettierFrom(file);
    const { plugins: _, ...settings } = (await prettier?.resolveConfig(file, { editorconfig: true })) ?? {};
    const options = { ...settings, filepath: file };
    if (prettier === undefined || (before !== undefined && !(await prettier.check(before, options)))) return;
    writeAtomically(realPath(file), [Buffer.from(await prettier.format(fs.readFileSync(file, "utf8"), options))]);
  } catch {
    // Prettier reports a broken configuration when the project runs it.
  }
}
