import fs from "node:fs";
import { UsageError } from "../project/errors.js";
import { MANIFEST_URL } from "../project/installation.js";
import { type Command, didYouMean, HelpWanted, isHelpFlag } from "./command.js";
import { printLines, reportThrown } from "./print.js";

/** Each command is loaded only when it is called. */
const COMMANDS = new Map<string, { summary: string; load(): Promise<Command> }>([
  ["init", { summary: "Start a project, with a first document", load: () => import("./commands/init.js") }],
  ["run", { summary: "Run a document, or one of its outputs", load: () => import("./commands/run.js") }],
  [
    "test",
    { summary: "Run the tests, with failures at the documents' lines", load: () => import("./commands/test.js") },
  ],
  ["debug", { summary: "Debug a document in the terminal", load: () => import("./commands/debug.js") }],
  ["check", { summary: "Check types, with errors at the documents' lines", load: () => import("./commands/check.js") }],
  ["build", { summary: "Compile to JavaScript, declarations and maps", load: () => import("./commands/build.js") }],
  ["trace", { summary: "Rewrite the positions in a log to the documents'", load: () => import("./commands/trace.js") }],
  ["tangle", { summary: "Write the outputs of documents", load: () => import("./commands/tangle.js") }],
  ["roots", { summary: "List the root chunks", load: () => import("./commands/roots.js") }],
  ["locate", { summary: "Go from an output to its document, or back", load: () => import("./commands/locate.js") }],
  ["map", { summary: "Turn any tool's //#line markers into a source map", load: () => import("./commands/map.js") }],
  [
    "notangle",
    { summary: "Stand in for noweb's notangle, byte for byte", load: () => import("./commands/notangle.js") },
  ],
]);

const HELP = `Usage: litmap COMMAND [arguments]

Literate programming for TypeScript, in Markdown or noweb.

${Array.from(COMMANDS, ([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

litmap COMMAND --help says more. litmap --version gives the version.
`;

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(HELP);
    return 2;
  }
  if (name === "help" && args[0] !== undefined) return dispatch([args[0], "--help"]);
  if (name === "help" || isHelpFlag(name)) {
    process.stdout.write(HELP);
    return 0;
  }
  if (name === "--version" || name === "-v") {
    printLines([JSON.parse(fs.readFileSync(MANIFEST_URL, "utf8")).version]);
    return 0;
  }
  const command = await COMMANDS.get(name)?.load();
  if (command === undefined) {
    throw new UsageError(`unknown command ${name}${didYouMean(name, COMMANDS.keys()) || "; litmap --help lists them"}`);
  }
  try {
    return await command.run(args);
  } catch (thrown) {
    if (!(thrown instanceof HelpWanted)) throw thrown;
    process.stdout.write(command.help);
    return 0;
  }
}

export async function main(args: string[]): Promise<void> {
  // A reader that has had enough, as `| head` has, is no failure.
  process.stdout.on("error", (thrown: NodeJS.ErrnoException) =>
    process.exit(thrown.code === "EPIPE" ? undefined : reportThrown(thrown)),
  );
  process.stderr.on("error", () => {});
  process.exitCode = await dispatch(args).catch(reportThrown);
}
