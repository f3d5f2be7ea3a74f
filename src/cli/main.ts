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

litmap is a literate programming tool for TypeScript. You write a program as a
document, in Markdown or noweb (.nw), that explains the code in whatever order
reads best. Errors, stack traces and breakpoints point to the document's lines.

A chunk is a named code block, which other chunks can include as <<its name>>.
To tangle is to assemble the chunks into source files. To stitch is to copy
edits in those files back into the documents. To weave is to turn the documents
into a website for people to read.

Commands:
${Array.from(COMMANDS, ([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

To get started, run litmap init, and then litmap run hello.md.
Run litmap COMMAND --help for a command's options and examples.
Run litmap --version to print the version.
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
  const advice = didYouMean(name, COMMANDS.keys()) || "; run litmap --help to list the commands";
  return answer(process.stderr, `litmap: error: unknown command ${printable(name)}${advice}\n`);
}

export async function main(args: string[]): Promise<void> {
  process.exitCode = await dispatch(args);
}
