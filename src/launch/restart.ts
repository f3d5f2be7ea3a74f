import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { unlessSystemError } from "../platform/errors.js";
import { reportedFiles, WATCH_VARIABLE } from "../platform/private-apis/node-watch.js";
import { endChild } from "../platform/processes.js";
import type { Launch } from "./prepare.js";
import { commandOf, type StartOptions, spawnProgram } from "./start.js";
import { type Ending, endAs, supervise } from "./supervise.js";

/** How long a program has to end after SIGTERM. */
const PATIENCE_MS = 5000;

function envFilesOf(nodeFlags: readonly string[]): string[] {
  return nodeFlags.flatMap((flag, index) => {
    const match = /^--env-file(?:-if-exists)?(?:=(.*))?$/s.exec(flag);
    return match ? path.resolve(match[1] ?? nodeFlags[index + 1] ?? "") : [];
  });
}

/** Some releases of Node read `--env-file` for litmap itself. The program would inherit those values, and never see an edit. */
function forgetEnvFiles(files: readonly string[]): void {
  for (const file of files) {
    const values = parseEnv(unlessSystemError(() => fs.readFileSync(file, "utf8")) ?? "");
    for (const [name, value] of Object.entries(values)) if (process.env[name] === value) delete process.env[name];
  }
}

/** A program under `run --watch`. */
export class WatchedProgram {
  readonly envFiles: readonly string[];
  readonly #options: StartOptions;
  readonly #onEnd: (ending: Ending) => void;
  readonly #loaded = new Set<string>();
  #running: { child: ChildProcess; ended: Promise<unknown> } | undefined;
  #hasFailed = true;

  /** `onEnd` is called when the program ends by itself. */
  constructor(options: StartOptions, onEnd: (ending: Ending) => void) {
    this.#options = options;
    this.#onEnd = onEnd;
    this.envFiles = envFilesOf(options.nodeFlags);
    forgetEnvFiles(this.envFiles);
  }

  /** Whether the program has loaded a file. After a failure any file may matter, such as one that was missing. */
  dependsOn(file: string): boolean {
    return this.#hasFailed || this.#loaded.has(file) || this.envFiles.includes(file);
  }

  async stop(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    this.#hasFailed = true;
    if (running === undefined) return;
    endChild(running.child, PATIENCE_MS);
    await running.ended;
  }

  start(launch: Launch): void {
    const { args, env } = commandOf(launch, this.#options);
    const child = spawnProgram({ args, env: { ...env, [WATCH_VARIABLE]: "1" } }, (message) => {
      const files = reportedFiles(message);
      for (const file of files ?? []) this.#loaded.add(file);
      return files !== undefined;
    });
    const ended = supervise(child).then((ending) => {
      if (ending.wasForwarded) process.exit(endAs(ending));
      if (this.#running?.child !== child) return;
      this.#running = undefined;
      this.#hasFailed = ending.status !== 0;
      this.#onEnd(ending);
    });
    this.#hasFailed = false;
    this.#running = { child, ended };
  }
}
