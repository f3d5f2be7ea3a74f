import fs from "node:fs";
import { UsageError } from "../project/errors.js";
import { LARGE_COMMANDS_URL, MANIFEST_URL } from "../project/installation.js";
import { type Command, didYouMean, isHelpFlag, perform } from "./command.js";
import type { LargeCommand } from "./large.js";
import { printLines, reportThrown } from "./print.js";

type Performer = (args: string[]) => Promise<number>;

function small(load: () => Promise<Command>): Performer {
  return async (args) => perform(await load(), args);
}

function large(name: LargeCommand): Performer {
  return async (args) =>
    ((await import(LARGE_COMMANDS_URL.href)) as typeof import("./large.js")).performLarge(name, args);
}

/** Each command is loaded only when it is called. */
const COMMANDS = new Map<string, readonly [summary: string, Performer]>([
  ["init", ["Start a project, with a first document", large("init")]],
  ["run", ["Run a document, or one of its outputs", small(() => import("./commands/run.js"))]],
  ["test", ["Run the tests in documents", small(() => import("./commands/test.js"))]],
  ["debug", ["Debug a document in the terminal", large("debug")]],
  ["check", ["Check types", large("check")]],
  ["build", ["Compile to JavaScript, declarations and maps", large("build")]],
  ["weave", ["Make a site to read the documents in", large("weave")]],
  ["tangle", ["Write the outputs of documents", small(() => import("./commands/tangle.js"))]],
  ["trace", ["Rewrite the positions in a log to the documents'", small(() => import("./commands/trace.js"))]],
  ["locate", ["Go from an output to its document, or back", small(() => import("./commands/locate.js"))]],
  ["roots", ["List the root chunks", small(() => import("./commands/roots.js"))]],
  ["map", ["Turn any tool's //#line markers into a map", small(() => import("./commands/map.js"))]],
  ["lsp", ["Serve an editor, by the Language Server Protocol", large("lsp")]],
  ["notangle", ["Stand in for noweb's notangle", small(() => import("./commands/notangle.js"))]],
]);

const HELP = `Usage: litmap COMMAND [arguments]

Literate programming for TypeScript, in Markdown or noweb.

${Array.from(COMMANDS, ([name, [summary]]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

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
  const [, performer] = COMMANDS.get(name) ?? [];
  if (performer === undefined) {
    throw new UsageError(`unknown command ${name}${didYouMean(name, COMMANDS.keys()) || "; litmap --help lists them"}`);
  }
  return performer(args);
}

export async function main(args: string[]): Promise<void> {
  // A reader that has had enough, as `| head` has, is no failure.
  process.stdout.on("error", (thrown: NodeJS.ErrnoException) =>
    process.exit(thrown.code === "EPIPE" ? undefined : reportThrown(thrown)),
  );
  process.stderr.on("error", () => {});
  process.exitCode = await dispatch(args).catch(reportThrown);
}
