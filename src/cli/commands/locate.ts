import path from "node:path";
import { locate } from "../../commands/locate/locate.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, realPath, showPath } from "../../platform/paths.js";
import { parse } from "../command.js";
import { printLines } from "../print.js";

export const help = `Usage: litmap locate [--out-dir DIR] FILE:LINE[:COLUMN]

Given a position in a generated file, prints where that code is in your
document. Given a position in a document, prints every place where that code
appears in the generated files. Lines and columns start at 1.

Options:
  --out-dir DIR   The --out-dir that you passed to litmap tangle, if any

Examples:
  litmap locate src/main.ts:14:3   Find the source of a line of generated code
  litmap locate app.md:27          Find where a line of a document ends up
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { "out-dir": { type: "string" } });
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(positionals[0] ?? "") ?? [];
  if (file === undefined || positionals.length > 1)
    throw new UsageError("specify one position, as FILE:LINE or FILE:LINE:COLUMN");
  if (Number(line) === 0 || Number(column) === 0) throw new UsageError("line and column numbers start at 1");
  const places = locate({
    file: canonicalPath(file),
    line: Number(line) - 1,
    column: column === undefined ? undefined : Number(column) - 1,
    outDir: values["out-dir"] === undefined ? undefined : realPath(path.resolve(values["out-dir"])),
  });
  printLines(places.map((place) => `${showPath(place.file)}:${place.line + 1}:${place.column + 1}`));
  return 0;
}
