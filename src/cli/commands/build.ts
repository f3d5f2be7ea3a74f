import path from "node:path";
import { build } from "../../commands/build/build.js";
import { realPath } from "../../platform/paths.js";
import { select } from "../../project/project.js";
import { parse } from "../command.js";
import { reportDelivery } from "../print.js";

export const help = `Usage: litmap build [options] [documents or folders…]

Checks types, and writes .js and .d.ts files, each with a map that leads to the documents.
Tests are left out. After an error, nothing is written.

  --out-dir DIR       Where to write (default: dist, in the project's root)
  --sources-content   Embed the documents in the maps of the .js files
  --force             Replace files that were edited, or that litmap did not write
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, {
    "out-dir": { type: "string" },
    "sources-content": { type: "boolean", default: false },
    force: { type: "boolean", default: false },
  });
  const selection = select(positionals);
  const outDir = realPath(path.resolve(values["out-dir"] ?? path.join(selection.root, "dist")));
  return reportDelivery(
    build(selection, { outDir, sourcesContent: values["sources-content"], force: values.force }),
    outDir,
  );
}
