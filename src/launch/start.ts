import { type ChildProcess, type SendHandle, type Serializable, spawn } from "node:child_process";
import { hasInspector, type Inspection, inspectorEnvironment } from "../platform/inspector.js";
import { library } from "../platform/libraries.js";
import { serializationOfParent } from "../platform/private-apis/ipc.js";
import { loaderEnvironment } from "./environment.js";
import type { Launch } from "./prepare.js";
import { endAs, supervise } from "./supervise.js";

type Execve = (file: string, args: string[], environment: NodeJS.ProcessEnv) => never;

export interface StartOptions {
  readonly args: readonly string[];
  readonly nodeFlags: readonly string[];
  readonly inspection?: Inspection | undefined;
}

/** The arguments and the environment with which Node runs a program. */
export function commandOf(
  { file, workspace }: Launch,
  { args, nodeFlags, inspection }: StartOptions,
): { args: string[]; env: NodeJS.ProcessEnv } {
  const env = { ...process.env, ...loaderEnvironment(workspace.selection), ...inspectorEnvironment(inspection) };
  return { args: [...nodeFlags, file, ...args], env };
}

/** Joins a child to the IPC channel of our own parent. */
function relayMessages(child: ChildProcess, isForParent: (message: unknown) => boolean): void {
  const ignoreFailure = (): void => {};
  const down = (message: unknown, handle: unknown): void => {
    child.send(message as Serializable, handle as SendHandle, ignoreFailure);
  };
  const hangUp = (): void => {
    if (child.connected) child.disconnect();
  };
  process.on("message", down).on("disconnect", hangUp);
  child.on("message", (message, handle) => isForParent(message) && process.send?.(message, handle, {}, ignoreFailure));
  child.on("disconnect", () => process.off("message", down).off("disconnect", hangUp));
}

/** Starts Node as a child that has our streams and our parent's messages. `take` gets each message first, and may keep it. */
export function spawnProgram(
  { args, env }: ReturnType<typeof commandOf>,
  take?: (message: unknown) => boolean,
): ChildProcess {
  // `--inspect` in NODE_OPTIONS is meant for the program, which needs the port.
  if (hasInspector()) library("node:inspector").close();
  const hasChannel = process.connected || take !== undefined;
  const child = spawn(process.execPath, args, {
    env,
    stdio: hasChannel ? ["inherit", "inherit", "inherit", "ipc"] : "inherit",
    serialization: serializationOfParent(),
  });
  if (process.connected) relayMessages(child, (message) => !take?.(message));
  else if (take) child.on("message", take);
  return child;
}

/**
 * Runs a program with our standard streams, and ends as it ends. Where Node can (22.15 and later, outside Windows, and
 * with no IPC channel) the program takes this process's place, so nothing stands between it and its signals.
 */
export async function start(launch: Launch, options: StartOptions): Promise<number> {
  const command = commandOf(launch, options);
  const { execve } = process as { execve?: Execve };
  if (execve && process.platform !== "win32" && !process.connected)
    execve(process.execPath, [process.execPath, ...command.args], command.env);
  return endAs(await supervise(spawnProgram(command)));
}
