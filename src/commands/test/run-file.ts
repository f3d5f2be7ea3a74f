import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { TEST_CHILD_URL } from "../../platform/installation.js";
import { endChild, type Processes } from "../../platform/processes.js";
import type { TestFile } from "./find.js";
import { Progress } from "./progress.js";
import { CONTROL_FD, MESSAGES_FD } from "./protocol.js";
import { type FileResult, locationOf } from "./results.js";

export interface FileOptions {
  readonly name: string | undefined;
  /** In milliseconds. 0 means no limit. */
  readonly timeout: number;
  readonly nodeFlags: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly processes: Processes;
  /** A path to collect console output at. One file for both streams keeps their order. Without it, output is not held back. */
  readonly log: string | undefined;
}

const STDERR = 2;
/** A child that is asked to exit gets this long to write its coverage. */
const EXIT_MS = 500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Of more output than this, a report shows only the start and the end. */
const MAX_LOG_BYTES = 4 * 2 ** 20;
const KEPT_BYTES = 4096;

function readLog(log: string): string {
  const { size } = fs.statSync(log);
  if (size <= MAX_LOG_BYTES) return fs.readFileSync(log, "utf8");
  const descriptor = fs.openSync(log, "r");
  const [start, end] = [0, size - KEPT_BYTES].map((position) => {
    const bytes = Buffer.alloc(KEPT_BYTES);
    return bytes.toString("utf8", 0, fs.readSync(descriptor, bytes, { position }));
  });
  fs.closeSync(descriptor);
  return `${start}\n… ${size - 2 * KEPT_BYTES} bytes are left out …\n${end}`;
}

/** Runs one test file on node:test, in a process of its own. */
export async function runFile(
  { module, file, start }: TestFile,
  { name, timeout, nodeFlags, env, processes, log }: FileOptions,
): Promise<FileResult> {
  const flags = [
    ...nodeFlags,
    `--test-reporter=${TEST_CHILD_URL.href}`,
    ...(name === undefined ? [] : [`--test-name-pattern=${name}`]),
  ];
  // Standard output is the report's.
  const output = log === undefined ? STDERR : fs.openSync(log, "a");
  const child = spawn(process.execPath, [...flags, fileURLToPath(TEST_CHILD_URL), module, String(timeout)], {
    env,
    detached: process.platform !== "win32",
    stdio: ["ignore", output, output, "pipe", "pipe"],
  });
  if (log !== undefined) fs.closeSync(output);
  processes.adopt(child);
  const control = (child.stdio[CONTROL_FD] as Writable).on("error", () => {});
  const progress = new Progress(start ? locationOf(start) : { file, line: 1, column: 1 }, timeout);
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  function stop(): void {
    isStopped = true;
    endChild(child, EXIT_MS, () => control.write("exit"));
  }

  function wait(): void {
    clearTimeout(timer);
    const { patience } = progress;
    if (patience !== undefined) timer = setTimeout(stop, Math.min(patience, LONGEST_TIMER_MS));
  }

  const closed = once(child, "close");
  wait();
  for await (const line of createInterface({ input: child.stdio[MESSAGES_FD] as Readable })) {
    // What a stopped child still says is of its ending, and its last line may be cut short.
    if (isStopped || !line.endsWith("}")) continue;
    progress.take(JSON.parse(line));
    wait();
  }
  const [status, signal] = (await closed) as [number | null, string];
  clearTimeout(timer);
  const ending = isStopped ? ({ isStopped } as const) : ({ isStopped, status: status ?? signal } as const);
  const notes = progress.notes.map((note) => `${note}\n`).join("");
  const checked = module.endsWith("-examples.mjs") ? progress.checked : undefined;
  return { file, ...progress.finish(ending), checked, output: (log === undefined ? "" : readLog(log)) + notes };
}
