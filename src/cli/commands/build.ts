import path from "node:path";
import { build } from "../../commands/build/build.js";
import { oneFolderLayout, tscLayout } from "../../commands/build/layout.js";
import { realPath } from "../../platform/paths.js";
import { select } from "../../project/project.js";
import { parse } from "../command.js";
import { complain, reportDelivery } from "../print.js";

export const help = `Usage: litmap build [options] [documents or folders…]

Checks types, and writes .js and .d.ts files, each with a map that leads to the documents.
Tests are left out. After an error, nothing is written. It uses the project's own TypeScript if
there is one.

  --out-dir DIR       Where to write (default: dist, in the project's root)
  --tsc-layout        Write the files that tsc would, to the tsconfig's outDir and declarationDir
  --sources-content   Embed the documents in the maps of the .js files
  --force             Replace files that were edited, or that litmap did not write
`;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, {
    "out-dir": { type: "string" },
    "tsc-layout": { type: "boolean", default: false },
    "sources-content": { type: "boolean", default: false },
    force: { type: "boolean", default: false },
  });
  const selection = select(positionals);
  const { root } = selection;
  const outDir = values["out-dir"] === undefined ? undefined : realPath(path.resolve(values["out-dir"]));
  const result = await build(selection, {
    layout: values["tsc-layout"]
      ? tscLayout(outDir)
      : oneFolderLayout(root, outDir ?? realPath(path.join(root, "dist"))),
    sourcesContent: values["sources-content"],
    force: values.force,
    warn: (notice) => complain(`warning: ${notice}`),
  });
  return reportDelivery(result, result.folders, `; built with TypeScript ${result.version}`);
}
