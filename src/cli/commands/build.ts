import path from "node:path";
import { build } from "../../commands/build/build.js";
import { oneFolderLayout, tscLayout } from "../../commands/build/layout.js";
import { realPath } from "../../platform/paths.js";
import { select } from "../../project/project.js";
import { parse } from "../command.js";
import { complain, reportDelivery } from "../print.js";

export const help = `Usage: litmap build [options] [documents or folders…]

Type-checks the project and compiles it to .js and .d.ts files, with source maps
that point to the lines of your documents. Tests are not built. If there is an
error, nothing is written. Uses the project's TypeScript if it is installed.

Options:
  --out-dir DIR       Write the files to DIR (default: dist in the project root)
  --tsc-layout        Write the same files as tsc, to the outDir and
                      declarationDir in tsconfig.json
  --sources-content   Embed the documents in the source maps of the .js files
  --force             Overwrite files that were edited, or that litmap did not
                      write

Examples:
  litmap build                 Build the whole project into dist
  litmap build --out-dir lib   Build it into lib instead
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
