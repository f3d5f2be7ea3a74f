import { init } from "../../commands/init/init.js";
import { UsageError } from "../../platform/errors.js";
import { currentFolder, findUpward, showPath } from "../../platform/paths.js";
import { parse } from "../command.js";
import { printLines, report } from "../print.js";

export const help = `Usage: litmap init

Sets up a litmap project in the current directory. It creates a first document
with a test (hello.md), litmap.json, and VS Code settings for debugging. If the
project uses Prettier, it adds litmap's plugin to the Prettier configuration.
Existing settings are kept, and no file is overwritten.

Example:
  litmap init
  litmap run hello.md
`;

export function run(args: string[]): number {
  if (parse(args, {}).positionals.length > 0)
    throw new UsageError("init does not take arguments; run it in the project's folder");
  const { changes, document, diagnostics } = init(currentFolder());
  printLines(changes.map(({ action, file }) => `${action} ${showPath(file)}`));
  // Yarn PnP makes no node_modules, and npx does not find its packages.
  const [runner, fix] = process.versions.pnp
    ? ["yarn", "set Yarn's nodeLinker to node-modules"]
    : ["npx", "install it with npm"];
  if (findUpward(currentFolder(), ["node_modules/litmap/package.json"]) === undefined)
    printLines(["", `The settings for debugging need litmap in this project's node_modules: ${fix}.`]);
  if (document !== undefined)
    printLines([
      "",
      "Try these:",
      ...["run", "test", "debug"].map((name) => `  ${runner} litmap ${name} ${showPath(document)}`),
    ]);
  return report(diagnostics);
}
