import path from "node:path";
import { locate } from "../../commands/locate/locate.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, realPath, showPath } from "../../platform/paths.js";
import { parse } from "../command.js";
import { printLines } from "../print.js";

export const help = `Usage: litmap locate [--out-dir DIR] FILE:LINE[:COLUMN]

From an output, prints the place in the document. From a document, prints every place
in the outputs. Lines and columns count from 1.

  --out-dir DIR   Where the outputs were written, if not below the project's root
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { "out-dir": { type: "string" } });
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(positionals[0] ?? "") ?? [];
  if (file === undefined || positionals.length > 1)
    throw new UsageError("name one place, as FILE:LINE or FILE:LINE:COLUMN");
  if (Number(line) === 0 || Number(column) === 0) throw new UsageError("lines and columns count from 1");
  const places = locate({
    file: canonicalPath(file),
    line: Number(line) - 1,
    column: column === undefined ? undefined : Number(column) - 1,
    outDir: values["out-dir"] === undefined ? undefined : realPath(path.resolve(values["out-dir"])),
  });
  printLines(places.map((place) => `${showPath(place.file)}:${place.line + 1}:${place.column + 1}`));
  return 0;
}
