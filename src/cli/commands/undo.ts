import { undo } from "../../commands/undo/undo.js";
import { UsageError } from "../../platform/errors.js";
import { showPath } from "../../platform/paths.js";
import { select } from "../../project/project.js";
import { parse } from "../command.js";
import { complain, printLines, report } from "../print.js";

export const help = `Usage: litmap undo

Takes back the last run of litmap that changed a document, discarded an edit or
deleted a file. If one of its files has changed since, it changes nothing. Run
it again to go further back, up to 20 runs.

Examples:
  litmap undo   Bring back the edit that litmap tangle --force discarded
`;

export function run(args: string[]): number {
  if (parse(args, {}).positionals.length > 0) throw new UsageError("undo takes no arguments");
  const result = undo(select([]).root);
  if (result === undefined) {
    complain("error: there is nothing to undo");
    return 1;
  }
  const status = report(result.diagnostics);
  const lines = result.done.map(({ file, content }) => `${content ? "restored" : "removed"} ${showPath(file)}`);
  printLines(
    lines.length > 0 || status !== 0 ? lines : ["the files of the last run are already as they were before it"],
  );
  return status;
}
