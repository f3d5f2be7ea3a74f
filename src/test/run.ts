import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loaderEnvironment } from "../project/environment.js";
import type { Project } from "../project/project.js";
import type { Coverage } from "./coverage/lines.js";
import type { TestFile } from "./find.js";
import { Processes } from "./processes.js";
import type { FileResult } from "./results.js";
import { runFile } from "./run-file.js";

export interface RunOptions {
  /** Only tests whose names match this regular expression run. */
  readonly name: string | undefined;
  /** For each test, in milliseconds. 0 is none. */
  readonly timeout: number;
  readonly coverage: boolean;
}

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Does `work` for each item, a few at a time, and gives the results in the items' order as they come. */
function inParallel<Item, Result>(
  items: readonly Item[],
  width: number,
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result>[] {
  const starters: (() => void)[] = [];
  return items.map(async (item, index) => {
    if (index >= width) await new Promise<void>((resolve) => starters.push(resolve));
    try {
      return await work(item, index);
    } finally {
      starters.shift()?.();
    }
  });
}

/** Runs test files in parallel, and tells of each in turn. However this process ends, it ends theirs. */
export async function runTests(
  project: Project,
  files: readonly TestFile[],
  options: RunOptions,
  onFile: (result: FileResult) => void,
): Promise<Coverage | undefined> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-"));
  const processes = new Processes();
  const cleanUp = (): void => {
    processes.killAll();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  };
  const onSignal = (signal: NodeJS.Signals): never => process.exit(128 + os.constants.signals[signal]);
  process.once("exit", cleanUp);
  for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);

  const profiles = path.join(scratch, "coverage");
  // Inside another run of node:test, a child would report to that one.
  const { NODE_TEST_CONTEXT: _, ...inherited } = process.env;
  const env = {
    ...inherited,
    ...loaderEnvironment(project),
    ...processes.mark,
    ...(options.coverage && { NODE_V8_COVERAGE: profiles }),
  };
  try {
    const width = Math.max(2, os.availableParallelism());
    const results = inParallel(files, width, (file, index) =>
      runFile(file, { ...options, env, processes, log: path.join(scratch, `${index}.log`) }),
    );
    for (const result of results) onFile(await result);
    return options.coverage ? (await import("./coverage/lines.js")).measureCoverage(project, profiles) : undefined;
  } finally {
    process.off("exit", cleanUp);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
    cleanUp();
  }
}
