import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loaderEnvironment } from "../../launch/environment.js";
import {
  CONSOLE_SETTINGS_VARIABLE,
  type ConsoleSettings,
  OBSERVATIONS_VARIABLE,
  type Observation,
} from "../../platform/expectations.js";
import { hasInspector, type Inspection, inspectorEnvironment } from "../../platform/inspector.js";
import { relativePath } from "../../platform/paths.js";
import { TEST_CHILD_VARIABLE } from "../../platform/private-apis/node-test.js";
import { onEnding, Processes } from "../../platform/processes.js";
import { isScriptFile } from "../../project/project.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Coverage } from "./coverage/lines.js";
import type { TestFile } from "./find.js";
import { withMissingExportsLocated } from "./missing-export.js";
import { playwrightFailure } from "./playwright.js";
import type { FileResult } from "./results.js";
import { runFile } from "./run-file.js";

export interface RunOptions {
  /** Only tests whose names match this regular expression run. */
  readonly name: string | undefined;
  /** For each test, in milliseconds. 0 means no limit. */
  readonly timeout: number;
  readonly nodeFlags: readonly string[];
  readonly coverage: boolean;
  /** With this, a wrong expected value is not a failure, and is told here once all tests have run. */
  readonly onObserved?: (observations: Observation[]) => void;
  /** With this, files run one at a time, since they share a port. */
  readonly inspection: Inspection | undefined;
}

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
  workspace: Workspace,
  files: readonly TestFile[],
  options: RunOptions,
  onFile: (result: FileResult) => void,
): Promise<Coverage | undefined> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-"));
  const processes = new Processes();
  const cleanUp = onEnding(() => {
    processes.killAll();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  });

  const profiles = path.join(scratch, "coverage");
  const observations = path.join(scratch, "observations");
  // Inside another run of node:test, a child would report to that one.
  const { [TEST_CHILD_VARIABLE]: _, [OBSERVATIONS_VARIABLE]: __, ...inherited } = process.env;
  // A child finds doc comments by their path, and thousands of paths do not fit in a variable. With none, it reads all.
  const named = workspace.selection.named.filter((name, index) => index === 0 || !isScriptFile(name));
  const envOf = ({ workspace: { selection } }: TestFile): NodeJS.ProcessEnv => ({
    ...inherited,
    ...loaderEnvironment({ ...selection, named, hasWarned: true }),
    ...inspectorEnvironment(options.inspection),
    ...processes.mark,
    [CONSOLE_SETTINGS_VARIABLE]: JSON.stringify({
      timeout: options.timeout,
      folder: scratch,
    } satisfies ConsoleSettings),
    ...(options.onObserved && { [OBSERVATIONS_VARIABLE]: observations }),
    ...(options.coverage && { NODE_V8_COVERAGE: profiles }),
  });
  try {
    const width = options.inspection ? 1 : Math.max(2, os.availableParallelism());
    const isLive = options.inspection !== undefined || hasInspector();
    const results = inParallel(
      files,
      width,
      async (file, index) =>
        playwrightFailure(file) ??
        runFile(file, {
          ...options,
          env: envOf(file),
          processes,
          log: isLive ? undefined : path.join(scratch, `${index}.log`),
        }),
    );
    for (const [index, file] of files.entries()) {
      const result = withMissingExportsLocated(file, await (results[index] as Promise<FileResult>));
      const { stage } = file.workspace.project.program;
      const isObvious = stage?.name === relativePath(workspace.selection.root, file.file);
      onFile({ ...result, stage: isObvious ? undefined : stage?.name });
    }
    options.onObserved?.((await import("./update.js")).readObservations(observations));
    return options.coverage ? (await import("./coverage/lines.js")).measureCoverage(workspace, profiles) : undefined;
  } finally {
    cleanUp();
  }
}
