import { spawn } from "node:child_process";
import { type Inspection, inspectorEnvironment } from "../platform/inspector.js";
import { loaderEnvironment } from "./environment.js";
import type { Launch } from "./prepare.js";
import { endAs, supervise } from "./supervise.js";

type Execve = (file: string, args: string[], environment: NodeJS.ProcessEnv) => never;

/**
 * Runs a program with our standard streams, and ends as it ends. Where Node can (22.15 and later, outside
 * Windows) the program takes this process's place, so nothing stands between it and its signals.
 */
export async function start(
  { file, workspace }: Launch,
  args: readonly string[],
  inspection?: Inspection,
): Promise<number> {
  const env = { ...process.env, ...loaderEnvironment(workspace.selection), ...inspectorEnvironment(inspection) };
  const { execve } = process as { execve?: Execve };
  if (execve && process.platform !== "win32") execve(process.execPath, [process.execPath, file, ...args], env);
  return endAs(await supervise(spawn(process.execPath, [file, ...args], { stdio: "inherit", env })));
}
