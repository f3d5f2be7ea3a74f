// The commands that are no part of `litmap.cjs`: their code would slow the start of the others, and some of their libraries are ES modules.
import { type Command, perform } from "./command.js";

const COMMANDS = {
  init: () => import("./commands/init.js"),
  debug: () => import("./commands/debug.js"),
  check: () => import("./commands/check.js"),
  build: () => import("./commands/build.js"),
  weave: () => import("./commands/weave.js"),
  lsp: () => import("./commands/lsp.js"),
} satisfies Record<string, () => Promise<Command>>;

export type LargeCommand = keyof typeof COMMANDS;

export async function performLarge(name: LargeCommand, args: string[]): Promise<number> {
  return perform(await COMMANDS[name](), args);
}
