import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { type Launch, prepare, splitTarget, workspaceOf } from "../../launch/prepare.js";
import { WatchedProgram } from "../../launch/restart.js";
import { type StartOptions, start } from "../../launch/start.js";
import { CONFIG_FILES } from "../../project/config.js";
import type { Workspace } from "../../workspace/workspace.js";
import { syncOrThrow } from "../../write/sync.js";
import { parse } from "../command.js";
import { INSPECT_HELP, takeInspectFlags } from "../inspect.js";
import { NODE_FLAGS_HELP, takeNodeFlags } from "../node-flags.js";
import { complain, report } from "../print.js";
import { watching } from "../watch.js";

export const help = `Usage: litmap run [options] [DOCUMENT or FILE] [-- arguments…]

Runs the program in a document, with no build step. Stack traces point to the
lines of the document. If the document defines several files, litmap runs the
one named main or index. If you name nothing, it runs the project's only
program. The program receives the arguments, standard input and signals, and
litmap exits with its exit status.

Options:
  --stage NAME            Run the program as it is at this stage, not the last
  --watch                 Restart the program when a document, or a file that
                          the program loaded, changes
${INSPECT_HELP}
${NODE_FLAGS_HELP}

Examples:
  litmap run app.md                  Run the program in app.md
  litmap run src/cli.ts              Run a file that a document defines
  litmap run app.md -- --port 3000   Pass arguments to the program
`;

const OPTIONS = { stage: { type: "string" }, watch: { type: "boolean" } } as const;

function ready(target: string, workspace: Workspace): Launch {
  const launch = prepare(target, workspace);
  syncOrThrow(launch.workspace);
  report(launch.warnings);
  return launch;
}

function runWatching(target: string, workspace: Workspace, options: StartOptions): Promise<never> {
  const program = new WatchedProgram(options, ({ status, signal }) => {
    const ending = status === 0 ? "finished" : `failed (${status === null ? signal : `exit status ${status}`})`;
    complain(`the program ${ending}; watching for changes`);
  });
  let isFirst = true;
  async function restart(): Promise<void> {
    if (!isFirst) complain("restarting");
    isFirst = false;
    await program.stop();
    program.start(ready(target, workspace));
  }
  const isSetting = (file: string): boolean => /^(?:tsconfig.*|package)\.json$/.test(path.basename(file));
  const isCode = (file: string): boolean => (isScript(file) || file.endsWith(".json")) && !isSetting(file);
  return watching(workspace, restart, {
    alsoMatters: (file) => isCode(file) || isSetting(file),
    files: () => program.envFiles,
    ignores: (file) => isCode(file) && !CONFIG_FILES.includes(path.basename(file)) && !program.dependsOn(file),
  });
}

export function run(args: string[]): Promise<number> {
  const { inspection, others: uninspected } = takeInspectFlags(args);
  const { nodeFlags, others } = takeNodeFlags(uninspected, OPTIONS);
  const { values, positionals } = parse(others, OPTIONS, "; put -- before the program's own arguments");
  const { target, rest } = splitTarget(others, positionals, values.stage);
  const workspace = workspaceOf(target, values.stage);
  const options = { args: rest, nodeFlags, inspection };
  return values.watch ? runWatching(target, workspace, options) : start(ready(target, workspace), options);
}
