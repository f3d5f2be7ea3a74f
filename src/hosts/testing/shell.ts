// Runs commands one after the other in a POSIX shell, and keeps apart what each prints.

import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { constants } from "node:os";
import { StringDecoder } from "node:string_decoder";
import { Processes } from "../../platform/processes.js";
import { MAX_PRINTED } from "./printing.js";

export interface Outcome {
  readonly printed: string;
  readonly status: number;
  /** Why the command was stopped, if it was. */
  readonly stopped?: string;
}

export interface ShellOptions {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Where to write the script. */
  readonly script: string;
  /** For each command, in milliseconds. 0 means no limit. */
  readonly timeout: number;
}

// Taken now, since tests may replace them with fakes.
const { setTimeout, clearTimeout } = globalThis;

export function hasShell(): boolean {
  return spawnSync("sh", ["-c", ":"]).status === 0;
}

export function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** A line with `mark` and the status follows each command. With `command`, the shell survives a syntax error. */
function scriptOf(commands: readonly string[], mark: string): string {
  const start = `exec 2>&1 9>&1\nlitmap_done() { printf '\\n${mark} %s\\n' "$1" >&9; return "$1"; }\n`;
  return start + commands.map((code) => `command eval ${quoted(code)}\nlitmap_done $?\n`).join("");
}

/** There are fewer outcomes than commands if the shell ended or was stopped. No process outlives the call. */
export async function runInShell(
  commands: readonly string[],
  { cwd, env, script, timeout }: ShellOptions,
): Promise<Outcome[]> {
  const mark = randomUUID();
  fs.writeFileSync(script, scriptOf(commands, mark));
  const processes = new Processes();
  const shell = spawn("sh", ["-c", `. ${quoted(script)}`, "sh"], {
    cwd,
    env: { ...env, ...processes.mark },
    detached: process.platform !== "win32",
    stdio: ["ignore", "pipe", "ignore"],
  });
  processes.adopt(shell);
  const [outcomes, decoder, end] = [[] as Outcome[], new StringDecoder(), new RegExp(`\\n${mark} (\\d+)\\n`)];
  let printed = "";
  let stopped: string | undefined;
  let timer: NodeJS.Timeout | undefined;

  function stop(reason?: string): void {
    stopped ??= reason;
    processes.killAll();
  }

  function wait(): void {
    clearTimeout(timer);
    if (timeout > 0)
      timer = setTimeout(stop, timeout, `the command did not end within ${timeout}ms, so it was stopped`);
  }

  shell.stdout.on("data", (bytes: Buffer) => {
    if (stopped !== undefined) return;
    printed += decoder.write(bytes);
    for (let found = end.exec(printed); found; found = end.exec(printed)) {
      outcomes.push({ printed: printed.slice(0, found.index), status: Number(found[1]) });
      printed = printed.slice(found.index + found[0].length);
      wait();
    }
    if (printed.length > MAX_PRINTED) stop("the command prints too much, so it was stopped");
  });
  // A process in the background may hold the pipe open.
  shell.once("exit", () => stop());
  wait();
  const [status, signal] = (await once(shell, "close")) as [number | null, NodeJS.Signals];
  clearTimeout(timer);
  const last = { printed, status: status ?? 128 + constants.signals[signal], stopped };
  return [...outcomes, last].slice(0, commands.length);
}
