import path from "node:path";
import { statOf, upwardFrom } from "./paths.js";
import { type Invocation, keyOf, onWindows } from "./windows-commands.js";

/** The environment with each `node_modules/.bin` from a folder upward first in its path, as npm's scripts have it, and then `more`. */
export function withLocalCommands(folder: string, more: readonly string[] = []): NodeJS.ProcessEnv {
  const key = process.platform === "win32" ? keyOf(process.env, "PATH") : "PATH";
  const local = Array.from(upwardFrom(folder), (at) => path.join(at, "node_modules", ".bin")).filter((bin) =>
    statOf(bin),
  );
  return { ...process.env, [key]: [...local, ...more, process.env[key] ?? ""].join(path.delimiter) };
}

/** What to start for a command, so that no shell gives a meaning to its arguments. */
export function invocationOf(program: string, args: readonly string[], env: NodeJS.ProcessEnv): Invocation {
  return process.platform === "win32" ? onWindows({ program, args, env }) : { program, args, env };
}
