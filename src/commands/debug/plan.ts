import { fileURLToPath } from "node:url";
import { type Diagnostic, isError } from "../../../tangle/diagnostic.js";
import { formatOf } from "../../../tangle/document.js";
import { TEST_PREFIX } from "../../../tangle/part.js";
import { loaderEnvironment } from "../../launch/environment.js";
import { prepare } from "../../launch/prepare.js";
import { DiagnosticError } from "../../platform/errors.js";
import { inspectorEnvironment } from "../../platform/inspector.js";
import { CLI_URL } from "../../platform/installation.js";
import { canonicalPath, statOf } from "../../platform/paths.js";
import { isChosen, openProject, type Project, rootOf, select } from "../../project/project.js";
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

function breakpointsOf(project: Project, breaks: readonly string[]): Breakpoints {
  const breakpoints = new Breakpoints(project);
  for (const text of breaks) breakpoints.add(text, project.named.find(formatOf));
  return breakpoints;
}

export function planRun(target: string, args: readonly string[], breaks: readonly string[]): Plan {
  const { file, selection, warnings } = prepare(target);
  const stopsOnEntry = breaks.length === 0;
  const inspection = { port: 0, start: stopsOnEntry ? "brk" : "wait", isPrompt: true } as const;
  const env = { ...process.env, ...loaderEnvironment(selection), ...inspectorEnvironment(inspection) };
  const command = { args: [file, ...args], env, isRunner: false };
  return { command, breakpoints: breakpointsOf(openProject(selection), breaks), stopsOnEntry, warnings };
}

/** The entry of a test chunk is its own first statement. That of a test file is the file's. */
export function planTest(target: string | undefined, pattern: string, breaks: readonly string[]): Plan {
  const targets = target === undefined ? [] : [target];
  const isFileOfTests = target !== undefined && !formatOf(target) && !statOf(target)?.isDirectory();
  const project = openProject(isFileOfTests ? { root: rootOf(canonicalPath(target)), named: [] } : select(targets));
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  const breakpoints = breakpointsOf(project, breaks);
  const name = new RegExp(pattern);
  const tests = (isFileOfTests ? [] : project.program.graph.tests()).filter(
    (chunk) =>
      isChosen(project, chunk) && chunk.name.startsWith(TEST_PREFIX) && name.test(chunk.name.slice(TEST_PREFIX.length)),
  );
  if (breaks.length === 0 && tests.length > 0) breakpoints.addEntry(tests.map(linesOfChunk));
  const stopsOnEntry = breaks.length === 0 && tests.length === 0;
  const flags = [`--inspect-${stopsOnEntry ? "brk" : "wait"}=0`, `--name=${pattern}`];
  const command = {
    args: [fileURLToPath(CLI_URL), "test", ...flags, "--", ...targets],
    env: process.env,
    isRunner: true,
  };
  // The runner prints the warnings.
  return { command, breakpoints, stopsOnEntry, warnings: [] };
}
