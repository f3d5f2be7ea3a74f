import { isError } from "../../../tangle/diagnostic.js";
import { printable } from "../../../tangle/report.js";
import { programDiff } from "../../commands/diff/diff.js";
import { UsageError } from "../../platform/errors.js";
import { select } from "../../project/project.js";
import { revisionOf } from "../../workspace/past.js";
import { Workspace } from "../../workspace/workspace.js";
import { parse } from "../command.js";
import { complain, report } from "../print.js";

export const help = `Usage: litmap diff [options] [REVISION]

Shows how the program differs from that of a git revision (default: HEAD), as a
unified diff of the generated code. Each hunk's header ends with its line in the
documents. The generated files need not be committed, and nothing is written.

Options:
  --exit-code   Exit with status 1 if there is a difference

Examples:
  litmap diff main          Review what a branch does to the program
  litmap diff --exit-code   Prove that rearranging the documents changed no code
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { "exit-code": { type: "boolean" } });
  const [name = "HEAD", extra] = positionals;
  if (extra !== undefined) throw new UsageError("litmap diff takes at most one revision");
  const { project } = new Workspace(select([]));
  if (report(project.diagnostics.filter(isError)) !== 0) return 1;
  const before = revisionOf(project, name).project;
  if (report(before.diagnostics.filter(isError)) !== 0) {
    complain(`error: the documents have these errors at ${name}, so there is no program to compare with`);
    return 1;
  }
  const lines = programDiff(before, project);
  // A patch must have the code's own bytes, and a terminal must not obey them.
  process.stdout.write(lines.map((line) => `${process.stdout.isTTY ? printable(line) : line}\n`).join(""));
  return values["exit-code"] && lines.length > 0 ? 1 : 0;
}
