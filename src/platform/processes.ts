import { type ChildProcess, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { constants } from "node:os";
import { unlessSystemError } from "./errors.js";

const MARK = "LITMAP_TEST_RUN";

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
}

/** Windows has no process groups, and soon gives the id of a process that has ended to another. */
function killOnWindows(child: ChildProcess): void {
  if (child.exitCode !== null || child.signalCode !== null) return;
  spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" });
}

/** Kills a child and, if it leads a process group, all that it has started. */
function killTree(child: ChildProcess): void {
  if (child.pid === undefined) return;
  if (process.platform === "win32") killOnWindows(child);
  else kill(-child.pid);
  child.kill("SIGKILL");
}

/** Ends a child at once or, given some patience, asks it first and kills it only if it has not ended by then. */
export function endChild(child: ChildProcess, patienceMs = 0, ask: () => void = () => child.kill()): void {
  if (child.exitCode !== null || child.signalCode !== null) return;
  if (patienceMs > 0) ask();
  else killTree(child);
  const timer = setTimeout(() => killTree(child), patienceMs).unref();
  child.once("exit", () => clearTimeout(timer));
}

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `cleanUp` however this process ends. The function that it gives runs it now instead. */
export function onEnding(cleanUp: () => void): () => void {
  const onSignal = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
  process.once("exit", cleanUp);
  for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
  return () => {
    process.off("exit", cleanUp);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
    cleanUp();
  };
}

/** The processes of one run, none of which may outlive it. */
export class Processes {
  readonly #children = new Set<ChildProcess>();
  readonly #id = randomUUID();

  /** For each child's environment. A run inside a run adds to the mark. */
  get mark(): Record<string, string> {
    return { [MARK]: `${process.env[MARK] ?? ""}${this.#id}` };
  }

  adopt(child: ChildProcess): void {
    this.#children.add(child);
    child.once("exit", () => {
      killTree(child);
      this.#children.delete(child);
    });
  }

  /** A process that has left its group still carries the run's mark, and Linux lets us find it by that. */
  killAll(): void {
    this.#children.forEach(killTree);
    if (process.platform !== "linux") return;
    for (const pid of fs.readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
      try {
        if (fs.readFileSync(`/proc/${pid}/environ`).includes(this.#id)) kill(Number(pid));
      } catch {
        // It has ended, or is someone else's.
      }
    }
  }
}

/** Those of some files that a process has open for writing. Only Linux tells. */
export function openForWriting(files: readonly string[]): string[] {
  const list = (folder: string): string[] => unlessSystemError(() => fs.readdirSync(folder)) ?? [];
  const pids =
    process.platform === "linux" && files.length > 0 ? list("/proc").filter((name) => /^\d+$/.test(name)) : [];
  const links = pids.flatMap((pid) => list(`/proc/${pid}/fd`).map((descriptor) => `/proc/${pid}/fd/${descriptor}`));
  const wanted = new Set(files);
  return links.flatMap((link) => {
    const file = unlessSystemError(() => fs.readlinkSync(link));
    // The link's own mode says how the file was opened.
    const mode = file !== undefined && wanted.has(file) ? unlessSystemError(() => fs.lstatSync(link).mode) : undefined;
    return mode !== undefined && mode & 0o200 ? [file as string] : [];
  });
}
