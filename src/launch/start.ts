import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { type Inspection, inspectorEnvironment } from "../platform/inspector.js";
import { loaderEnvironment } from "./environment.js";
import type { Launch } from "./prepare.js";

type Execve = (file: string, args: string[], environment: NodeJS.ProcessEnv) => never;

const FROM_KEYBOARD: readonly NodeJS.Signals[] = ["SIGINT", "SIGQUIT"];
const SIGNALS: readonly NodeJS.Signals[] = [...FROM_KEYBOARD, "SIGTERM", "SIGHUP", "SIGUSR2"];

async function supervise(args: string[], env: NodeJS.ProcessEnv): Promise<number> {
  const child = spawn(process.execPath, args, { stdio: "inherit", env });
  // A terminal sends Ctrl-C to the child as well, which must not get it twice.
  const isInTerminal = isatty(0) || isatty(1);
  const forward = (signal: NodeJS.Signals): void => {
    if (!isInTerminal || !FROM_KEYBOARD.includes(signal)) child.kill(signal);
  };
  const signals = SIGNALS.filter((signal) => signal in constants.signals);
  for (const signal of signals) process.on(signal, forward);
  const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  for (const name of signals) process.off(name, forward);
  if (status !== null) return status;
  process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}

/**
 * Runs a program with our standard streams, and ends as it ends. Where Node can (22.15 and later, outside
 * Windows) the program takes this process's place, so nothing stands between it and its signals.
 */
export function start({ file, workspace }: Launch, args: readonly string[], inspection?: Inspection): Promise<number> {
  const env = { ...process.env, ...loaderEnvironment(workspace.selection), ...inspectorEnvironment(inspection) };
  const { execve } = process as { execve?: Execve };
  if (execve && process.platform !== "win32") execve(process.execPath, [process.execPath, file, ...args], env);
  return supervise([file, ...args], env);
}
