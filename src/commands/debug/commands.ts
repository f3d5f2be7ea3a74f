import { readText } from "../../platform/decode.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { parseLine } from "./breakpoints.js";
import { expressionOf } from "./expression.js";
import type { Session } from "./session.js";
import type { Direction } from "./stepping.js";
import type { Stop } from "./thread.js";
import { printableLines, showBacktrace, showListing } from "./view.js";

/** What a command leaves to be done: print a text and ask again, wait for the next stop, or end. */
export type Outcome = { readonly text: string } | "running" | "quit";

interface Command {
  /** The full name first. */
  readonly names: readonly string[];
  /** How its argument is written. Without this, it takes none. */
  readonly argument?: string;
  readonly summary: string;
  run(argument: string, stop: Stop, session: Session): Outcome | Promise<Outcome>;
}

async function setBreakpoint(argument: string, { frames }: Stop, session: Session): Promise<Outcome> {
  const { breakpoints } = session;
  const shown = argument ? [breakpoints.add(argument, frames[0].place.document.path)] : breakpoints.all;
  await session.bind();
  const lines = shown.map(({ id, label }) => `Breakpoint ${id} is at ${label}`);
  return { text: printableLines(lines.join("\n") || "There are no breakpoints") };
}

async function deleteBreakpoints(argument: string, _stop: Stop, session: Session): Promise<Outcome> {
  const { breakpoints } = session;
  const known = breakpoints.all.map(({ id }) => String(id));
  const ids = argument ? argument.split(/[\s,]+/) : known;
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new UsageError(`there is no breakpoint ${unknown}; type "break" to list the breakpoints`);
  for (const id of ids) breakpoints.delete(Number(id));
  await session.bind();
  return { text: ids.map((id) => `Breakpoint ${id} is deleted`).join("\n") || "There are no breakpoints" };
}

function stepper(direction: Direction): Command["run"] {
  return (_argument, { thread }) => thread.step(direction).then(() => "running");
}

function list(argument: string, { frames: [{ place }] }: Stop): Outcome {
  const { document: current, start } = place;
  const line = argument ? parseLine(argument, current.path) : { file: current.path, line: current.lines.lineAt(start) };
  if (line === undefined) throw new UsageError(`list expects LINE or DOCUMENT:LINE, not ${argument}`);
  const { document, diagnostic } = line.file === current.path ? { document: current } : readText(line.file);
  if (document === undefined) throw new DiagnosticError(diagnostic ? [diagnostic] : []);
  return { text: showListing(document, line.line, place) };
}

async function print(argument: string, { thread, frames }: Stop): Promise<Outcome> {
  if (argument === "") throw new UsageError("print needs an expression, as in: print total");
  const { text, hasThrown } = await thread.evaluate(frames[0], expressionOf(argument));
  if (hasThrown) throw new UsageError(text);
  return { text: printableLines(text) };
}

const COMMANDS: readonly Command[] = [
  {
    names: ["break", "b"],
    argument: "[PLACE [if CONDITION]]",
    summary: "Set a breakpoint at DOC:LINE, LINE or <<chunk>>, or list all",
    run: setBreakpoint,
  },
  {
    names: ["delete", "d"],
    argument: "[NUMBER…]",
    summary: "Delete these breakpoints, or all of them",
    run: deleteBreakpoints,
  },
  {
    names: ["continue", "c", "cont"],
    summary: "Run to the next breakpoint",
    run: (_argument, { thread }) => thread.resume().then(() => "running"),
  },
  { names: ["next", "n"], summary: "Run to the next line, stepping over calls", run: stepper("stepOver") },
  { names: ["step", "s"], summary: "Run to the next line, stepping into calls", run: stepper("stepInto") },
  { names: ["out", "o", "finish"], summary: "Run until this function returns", run: stepper("stepOut") },
  {
    names: ["backtrace", "bt", "where"],
    summary: "Show the call stack",
    run: (_argument, { frames }) => ({ text: showBacktrace(frames) }),
  },
  { names: ["list", "l"], argument: "[[DOC:]LINE]", summary: "Show the document around this line", run: list },
  { names: ["print", "p"], argument: "EXPRESSION", summary: "Evaluate an expression and print its value", run: print },
  { names: ["help", "h", "?"], summary: "Show these commands", run: () => ({ text: COMMAND_HELP }) },
  { names: ["quit", "q", "exit"], summary: "End the program", run: () => "quit" },
];

export const COMMAND_HELP: string = COMMANDS.map(
  ({ names: [name, short], argument = "", summary }) => `  ${`${short}, ${name} ${argument}`.padEnd(34)}${summary}`,
).join("\n");

/** Carries out one line that was typed. */
export async function perform(line: string, stop: Stop, session: Session): Promise<Outcome> {
  const [, name = "", argument = ""] = /^(\S+)\s*(.*)$/s.exec(line.trim()) ?? [];
  const command = COMMANDS.find(({ names }) => names.includes(name));
  if (command === undefined) throw new UsageError(`unknown command ${name}; type "help" to list the commands`);
  if (argument && !command.argument) throw new UsageError(`${command.names[0]} does not take an argument`);
  return command.run(argument, stop, session);
}
