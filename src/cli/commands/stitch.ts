import { unifiedDiff } from "../../commands/stitch/diff.js";
import { selectWithOutputs } from "../../commands/stitch/select.js";
import { untilSaved } from "../../commands/stitch/settle.js";
import { UsageError } from "../../platform/errors.js";
import { fileOfOutput } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { planStitch, type StitchOptions } from "../../write/stitch/plan.js";
import { describeStitch, stitch } from "../../write/stitch/stitch.js";
import { parse } from "../command.js";
import { describeSteps, printLines, report } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap stitch [options] [documents or outputs…]

Writes the edits that were made to generated files into the documents, and tangles again.
If an edit conflicts with another, it shows both places and writes nothing.

  --check   Print the changes as a diff and write nothing; exit with 1 if there are any
  --force   Take a file as right when there is no record of what litmap last wrote to it
  --watch   Keep the documents and the generated files in step, in both directions
`;

function check(workspace: Workspace, options: StitchOptions): number {
  const { documents, warnings } = planStitch(workspace.project, options);
  report([...workspace.project.diagnostics, ...warnings]);
  printLines(documents.flatMap(({ before, after }) => unifiedDiff(before, after)));
  return documents.length > 0 ? 1 : 0;
}

function write(workspace: Workspace, options: StitchOptions): number {
  const result = stitch(workspace, options);
  const { plan, done, diagnostics } = result;
  const status = report([...plan.project.leftOut(), ...plan.warnings, ...diagnostics]);
  const lines = [...describeStitch(result), ...describeSteps(done)];
  printLines(lines.length > 0 || status !== 0 ? lines : ["nothing to stitch"]);
  return status;
}

export function run(args: string[]): number | Promise<number> {
  const { values, positionals } = parse(args, {
    check: { type: "boolean" },
    force: { type: "boolean" },
    watch: { type: "boolean" },
  });
  if (values.force && values.watch) throw new UsageError("--force is for one run, so it does not go with --watch");
  const { selection, files } = selectWithOutputs(positionals);
  const workspace = new Workspace(selection);
  const once = (): number => (values.check ? check : write)(workspace, { force: values.force, files });
  if (!values.watch) return once();
  const again = async (): Promise<number> => {
    await untilSaved(workspace);
    return once();
  };
  const outputs = (): string[] =>
    workspace.project.program.outputs.map((output) => fileOfOutput(workspace.selection, output));
  return watching(workspace, again, { files: outputs, notice: WATCHING });
}
