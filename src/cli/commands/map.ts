import { mapFile } from "../../commands/map/map.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile, showPath } from "../../platform/paths.js";
import { parse } from "../command.js";
import { printLines, report } from "../print.js";

export const help = `Usage: litmap map [--force] FILE…

Creates a source map, FILE.map, from the //#line or #line markers that another
tool wrote in FILE. The file itself is not changed. If litmap can read the
documents that the markers name, the map has columns as well as lines.

Options:
  --force   Overwrite a source map that litmap did not write

Example:
  litmap map main.js   Create main.js.map
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { force: { type: "boolean" } });
  if (positionals.length === 0) throw new UsageError("specify a file that has //#line markers");
  const missing = positionals.find((name) => !isFile(name));
  if (missing !== undefined) throw new UsageError(`${missing}: no such file`);
  const results = positionals.map((name) => mapFile(canonicalPath(name), values.force === true));
  printLines(results.flatMap(({ written }) => (written ? `wrote ${showPath(written)}` : [])));
  return report(results.flatMap((result) => result.diagnostics));
}
