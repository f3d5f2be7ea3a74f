import { runNotangle } from "../../commands/notangle/notangle.js";
import { HelpWanted } from "../command.js";
import { isHelpFlag } from "../flags.js";
import { printRun } from "../noweb.js";

export const help = `Usage: litmap notangle [-Rname] [-L[format]] [-tK] [-filter CMD] [files…]

Replaces notangle, a command of the older literate programming tool noweb, in
existing scripts and Makefiles. It prints one chunk with its references
expanded, with the same output and exit status as the original. With no file, or
with -, it reads standard input. In a new project, use litmap tangle instead.

Options:
  -Rname        The chunk to print (default: *). Can be repeated
  -L[format]    Add line directives. In the format, %F is the file, %L the line
                and %N a newline (default: #line %L "%F"%N)
  -tK           Keep tabs, with a tab stop every K columns. By default, tabs are
                converted to spaces
  -filter CMD   Pipe the documents through a shell command, in noweb's pipeline
                format. Can be repeated

Example:
  litmap notangle -Rmain.c program.nw > main.c
`;

export async function run(args: string[]): Promise<number> {
  if (args.some(isHelpFlag)) throw new HelpWanted();
  return printRun(await runNotangle(args));
}
