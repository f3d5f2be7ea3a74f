import { unifiedDiff } from "../../../tangle/diff/print.js";
import { selectWithOutputs } from "../../commands/stitch/select.js";
import { untilSaved } from "../../commands/stitch/settle.js";
import { UsageError } from "../../platform/errors.js";
import { showPath, withForwardSlashes } from "../../platform/paths.js";
import { fileOfOutput } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { planStitch, type StitchOptions } from "../../write/stitch/plan.js";
import { describeStitch, stitch } from "../../write/stitch/stitch.js";
import { parse } from "../command.js";
import { describeSteps, printLines, report } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap stitch [options] [documents or generated files…]

Copies edits that you or a tool made in generated files back into the documents
that they came from, and then regenerates the files. This is the reverse of
litmap tangle. If two edits conflict, it shows both and writes nothing.

Options:
  --check   Print the changes as a diff instead of writing them, and exit with
            status 1 if there are any
  --force   If litmap cannot tell whether a file or its documents changed, treat
            the file as correct and discard what only the documents have
  --watch   Keep the documents and the generated files in sync, both ways

Examples:
  litmap stitch --check       Preview the changes to the documents
  litmap stitch src/main.ts   Copy back the edits in one file
`;

function check(workspace: Workspace, options: StitchOptions): number {
  const { documents, warnings } = planStitch(workspace.project, options);
  report([...workspace.project.diagnostics, ...warnings]);
  printLines(
    documents.flatMap(({ before, after }) =>
      unifiedDiff(withForwardSlashes(showPath(before.path)), before.text, after.text),
    ),
  );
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
  if (values.force && values.watch)
    throw new UsageError(
      "--force cannot be used with --watch; run litmap stitch --force once, and then start watching",
    );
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
