import { init } from "../../commands/init/init.js";
import { UsageError } from "../../platform/errors.js";
import { currentFolder, findUpward, showPath } from "../../platform/paths.js";
import { parse } from "../command.js";
import { printLines, report } from "../print.js";

export const help = `Usage: litmap init

Makes the working folder a project. It writes a first document with a test, litmap.json, and
VS Code's settings for debugging. If the project uses Prettier, it adds litmap's plugin to that.
It adds to settings that exist, and overwrites nothing.
`;

export function run(args: string[]): number {
  if (parse(args, {}).positionals.length > 0)
    throw new UsageError("init takes no argument; run it in the project's folder");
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
