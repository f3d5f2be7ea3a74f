import path from "node:path";
import { fileURLToPath } from "node:url";
import { type Diagnostic, isError } from "../../../tangle/diagnostic.js";
import { TEST_PREFIX } from "../../../tangle/part.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { prepare, workspaceOf } from "../../launch/prepare.js";
import { commandOf, type StartOptions } from "../../launch/start.js";
import { DiagnosticError } from "../../platform/errors.js";
import { CLI_URL } from "../../platform/installation.js";
import { canonicalPath, statOf } from "../../platform/paths.js";
import { isChosen, select, selectAround } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { syncOrThrow } from "../../write/sync.js";
import { Breakpoints } from "./breakpoints.js";
import type { Command } from "./debuggee.js";
import { linesOfChunk } from "./lines.js";

/** All that is settled before the program starts. */
export interface Plan {
  readonly command: Command;
  readonly breakpoints: Breakpoints;
  /** The first stop is the one on entry. */
  readonly stopsOnEntry: boolean;
  readonly warnings: readonly Diagnostic[];
}

function breakpointsOf(stages: readonly Workspace[], breaks: readonly string[]): Breakpoints {
  const breakpoints = new Breakpoints(stages);
  for (const text of breaks) breakpoints.add(text, stages[0]?.selection.named.find(isDocument));
  return breakpoints;
}

export function planRun(
  target: string,
  stage: string | undefined,
  options: StartOptions,
  breaks: readonly string[],
): Plan {
  const launch = prepare(target, workspaceOf(target, stage));
  const { workspace, warnings } = launch;
  syncOrThrow(workspace);
  const stopsOnEntry = breaks.length === 0;
  const inspection = { port: 0, start: stopsOnEntry ? "brk" : "wait", isPrompt: true } as const;
  const command = { ...commandOf(launch, { ...options, inspection }), isRunner: false };
  return { command, breakpoints: breakpointsOf([workspace], breaks), stopsOnEntry, warnings };
}

/** The entry of a test chunk is its own first statement. That of a test file is the file's. */
export function planTest(
  target: string | undefined,
  stage: string | undefined,
  pattern: string,
  breaks: readonly string[],
): Plan {
  const targets = target === undefined ? [] : [target];
  const isFileOfTests = target !== undefined && !isDocument(target) && !statOf(target)?.isDirectory();
  const selection = isFileOfTests ? selectAround(path.dirname(canonicalPath(target))) : select(targets);
  const workspace = new Workspace({ ...selection, stage });
  const { project } = workspace;
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  const breakpoints = breakpointsOf(workspace.stages, breaks);
  const name = new RegExp(pattern);
  const tests = (isFileOfTests ? [] : workspace.stages.flatMap((one) => one.project.program.graph.tests())).filter(
    (chunk) =>
      isChosen(project, chunk) && chunk.name.startsWith(TEST_PREFIX) && name.test(chunk.name.slice(TEST_PREFIX.length)),
  );
  if (breaks.length === 0 && tests.length > 0) breakpoints.addEntry(tests.map(linesOfChunk));
  const stopsOnEntry = breaks.length === 0 && tests.length === 0;
  const flags = [`--inspect-${stopsOnEntry ? "brk" : "wait"}=0`, `--name=${pattern}`];
  if (stage !== undefined) flags.push(`--stage=${stage}`);
  const args = [fileURLToPath(CLI_URL), "test", ...flags, "--", ...targets];
  const command = { args, env: process.env, isRunner: true };
  // The runner prints the warnings.
  return { command, breakpoints, stopsOnEntry, warnings: [] };
}
