import { isError } from "../../../tangle/diagnostic.js";
import { rootsOf } from "../../commands/tangle/chunks.js";
import { select } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { parse } from "../command.js";
import { printLines, report } from "../print.js";

export const help = `Usage: litmap roots [documents or folders…]

Lists the root chunks, one name per line. A chunk is a named code block. It is a
root if it generates a file, or if no other chunk refers to it.

Example:
  litmap roots app.md
`;

export function run(args: string[]): number {
  const { project } = new Workspace(select(parse(args, {}).positionals));
  printLines(rootsOf(project).map((chunk) => chunk.name));
  return report(project.diagnostics.filter(isError));
}
