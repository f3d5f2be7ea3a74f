import { init } from "../../commands/init/init.js";
import { keepFormatted } from "../../commands/init/prettier.js";
import { UsageError } from "../../platform/errors.js";
import { currentFolder, findUpward, showPath } from "../../platform/paths.js";
import { toolAdvice } from "../../project/own-tools.js";
import { parse } from "../command.js";
import { printAdvice, printLines, report } from "../print.js";

export const help = `Usage: litmap init

Sets up a litmap project in the current directory. It creates a first document
with a test (hello.md), litmap.json, and VS Code settings for debugging. If the
project uses Prettier, it adds litmap's plugin to the Prettier configuration.
Existing settings are kept, and no file is overwritten.

In a package that already has source files, it writes no first document, turns
off markers and source maps, and says what your own tools still need.

Example:
  litmap init
  litmap run hello.md
`;

export async function run(args: string[]): Promise<number> {
  if (parse(args, {}).positionals.length > 0)
    throw new UsageError("init does not take arguments; run it in the project's folder");
  const { changes, document, hasSource, diagnostics } = init(currentFolder());
  for (const { action, file, before } of changes)
    if (action !== "kept" && file !== document) await keepFormatted(file, before);
  printLines(changes.map(({ action, file }) => `${action} ${showPath(file)}`));
  // Yarn PnP makes no node_modules, and npx does not find its packages.
  const [runner, fix] = process.versions.pnp
    ? ["yarn", "set Yarn's nodeLinker to node-modules"]
    : ["npx", "install it with npm"];
  if (findUpward(currentFolder(), ["node_modules/litmap/package.json"]) === undefined)
    printLines(["", `The settings for debugging need litmap in this project's node_modules: ${fix}.`]);
  if (hasSource) printAdvice(toolAdvice(currentFolder()));
  if (document === undefined && hasSource) printLines(["", `Next: ${runner} litmap adopt FILE_OR_FOLDER`]);
  if (document !== undefined)
    printLines([
      "",
      "Try these:",
      ...["run", "test", "debug"].map((name) => `  ${runner} litmap ${name} ${showPath(document)}`),
    ]);
  return report(diagnostics);
}
