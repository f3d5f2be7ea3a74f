import { runNotangle } from "../../commands/notangle/notangle.js";
import { HelpWanted } from "../command.js";
import { isHelpFlag } from "../flags.js";
import { printRun } from "../noweb.js";

export const help = `Usage: litmap notangle [-Rname] [-L[format]] [-tK] [-filter CMD] [files…]

Prints what noweb's notangle prints, and exits as it does. With no file, or -, it reads standard input.

  -Rname      The chunk to print (default: *). May be repeated
  -L[format]  Write line directives. %F is the file, %L the line, %N a newline (default: #line %L "%F"%N)
  -tK         Keep tabs, with stops every K columns. Without it they become spaces
  -filter CMD Pass the documents through a shell command, in noweb's pipeline format. May be repeated
`;

export async function run(args: string[]): Promise<number> {
  if (args.some(isHelpFlag)) throw new HelpWanted();
  return printRun(await runNotangle(args));
}
