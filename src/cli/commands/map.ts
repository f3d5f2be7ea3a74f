import { mapFile } from "../../commands/map/map.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile, showPath } from "../../platform/paths.js";
import { parse } from "../command.js";
import { printLines, report } from "../print.js";

export const help = `Usage: litmap map [--force] FILE…

Turns the //#line or #line markers of each file into FILE.map. Columns are recovered
from the documents that the markers name, where those can be read.

  --force   Replace a map that litmap did not write
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { force: { type: "boolean" } });
  if (positionals.length === 0) throw new UsageError("name a file that has //#line markers");
  const missing = positionals.find((name) => !isFile(name));
  if (missing !== undefined) throw new UsageError(`${missing}: no such file`);
  const results = positionals.map((name) => mapFile(canonicalPath(name), values.force === true));
  printLines(results.flatMap(({ written }) => (written ? `wrote ${showPath(written)}` : [])));
  return report(results.flatMap((result) => result.diagnostics));
}
