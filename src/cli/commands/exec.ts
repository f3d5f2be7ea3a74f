import { sortDiagnostics } from "../../../tangle/diagnostic.js";
import { Execution } from "../../commands/exec/exec.js";
import { type Ending, endAs } from "../../launch/supervise.js";
import { isSystemError, UsageError } from "../../platform/errors.js";
import { select } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { describeStitch, stitch } from "../../write/stitch/stitch.js";
import { tangleProject } from "../../write/tangle.js";
import { parse } from "../command.js";
import { complain, report, reportThrown } from "../print.js";

export const help = `Usage: litmap exec [--no-stitch] -- COMMAND [arguments…]

Runs any tool, such as a linter or a formatter, on the code in your documents.
litmap writes the generated files and runs the command. File positions that the
command prints are rewritten to point to your documents, and edits that it makes
to the generated files are copied back into the documents (see litmap stitch).

COMMAND is looked up in node_modules/.bin and on the PATH, and runs without a
shell. litmap exits with the command's exit status.

Options:
  --no-stitch   Do not copy the command's edits back into the documents

Examples:
  litmap exec -- eslint --fix src
  litmap exec -- playwright test
`;

/** As in a shell. */
const NOT_FOUND = 127;
const NOT_RUNNABLE = 126;

/** Standard output is the command's alone. */
function stitchEdits(workspace: Workspace): number {
  try {
    const result = stitch(workspace, { isFresh: true });
    for (const line of describeStitch(result)) complain(line);
    return report([...result.plan.warnings, ...result.diagnostics]);
  } catch (thrown) {
    return reportThrown(thrown);
  }
}

export async function run(args: string[]): Promise<number> {
  // All from the command on is the command's, with or without `--`.
  const end = args.findIndex((arg) => arg === "--" || !arg.startsWith("-"));
  const { values } = parse(end === -1 ? args : args.slice(0, end), { "no-stitch": { type: "boolean" } });
  const [command, ...rest] = end === -1 ? [] : args.slice(args[end] === "--" ? end + 1 : end);
  if (!command) throw new UsageError("specify a command to run, as in litmap exec -- eslint src");
  const workspace = new Workspace(select([]));
  const { project, diagnostics } = tangleProject(workspace.projects, workspace.selection);
  if (report(sortDiagnostics([...project.diagnostics, ...diagnostics])) !== 0) return 1;

  const stitches = !values["no-stitch"];
  const execution = new Execution(workspace, { stitches, onWarning: (message) => complain(`warning: ${message}`) });
  let ending: Ending;
  try {
    ending = await execution.run(command, rest);
  } catch (thrown) {
    if (!isSystemError(thrown) || !thrown.syscall?.startsWith("spawn")) throw thrown;
    const isMissing = thrown.code === "ENOENT";
    complain(
      `error: ${command}: ${isMissing ? "no such command in node_modules/.bin or the PATH" : `cannot be run (${thrown.code})`}`,
    );
    return isMissing ? NOT_FOUND : NOT_RUNNABLE;
  }
  if (!stitches || !execution.hasEdits) return endAs(ending);
  if (!ending.wasSignaled) return stitchEdits(workspace) === 0 ? endAs(ending) : 1;
  complain(
    "warning: the command was interrupted, so its edits may be unfinished and were not copied into the documents; run litmap stitch --check to see them",
  );
  return endAs(ending);
}
