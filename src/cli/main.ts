import { createRequire } from "node:module";
import { printable } from "../../tangle/report.js";
import { loadBundle } from "../platform/code-cache.js";
import { didYouMean, isHelpFlag } from "./flags.js";
import { COMMANDS, type Listed } from "./table.js";

const require = createRequire(import.meta.url);

interface Bundle {
  start(args: string[]): Promise<number>;
}

const HELP = `Usage: litmap COMMAND [arguments]

Literate programming for TypeScript, in Markdown or noweb.

${Array.from(COMMANDS, ([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

litmap COMMAND --help says more. litmap --version gives the version.
`;

async function start(name: string, { format }: Listed, args: string[]): Promise<number> {
  const bundle = `./command-${name}.${format}`;
  if (format === "js") return ((await import(bundle)) as Bundle).start(args);
  const { exports, keepCode } = loadBundle<Bundle>(bundle);
  const status = await exports.start(args);
  // A run that did no work has compiled little.
  if (status === 0 && !args.some(isHelpFlag)) keepCode();
  return status;
}

function answer(stream: NodeJS.WriteStream, text: string): number {
  stream.on("error", () => {}).write(text);
  return stream === process.stdout ? 0 : 2;
}

function dispatch([name, ...args]: string[]): number | Promise<number> {
  if (name === undefined) return answer(process.stderr, HELP);
  if (name === "help" && args[0] !== undefined) return dispatch([args[0], "--help"]);
  if (name === "help" || isHelpFlag(name)) return answer(process.stdout, HELP);
  if (name === "--version" || name === "-v") return answer(process.stdout, `${require("../package.json").version}\n`);
  const command = COMMANDS.get(name);
  if (command) return start(name, command, args);
  const advice = didYouMean(name, COMMANDS.keys()) || "; litmap --help lists them";
  return answer(process.stderr, `litmap: error: unknown command ${printable(name)}${advice}\n`);
}

export async function main(args: string[]): Promise<void> {
  process.exitCode = await dispatch(args);
}
