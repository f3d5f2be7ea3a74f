import { runNotangle } from "../../commands/notangle/notangle.js";
import { HelpWanted } from "../command.js";
import { isHelpFlag } from "../flags.js";
import { complain, report } from "../print.js";

export const help = `Usage: litmap notangle [-Rname] [-L[format]] [-tK] [files…]

Prints what noweb's notangle prints, and exits as it does. With no file, or -, it reads standard input.

  -Rname      The chunk to print (default: *). May be repeated
  -L[format]  Write line directives. %F is the file, %L the line, %N a newline (default: #line %L "%F"%N)
  -tK         Keep tabs, with stops every K columns. Without it they become spaces
`;

export async function run(args: string[]): Promise<number> {
  if (args.some(isHelpFlag)) throw new HelpWanted();
  const { output, diagnostics, complaints, status } = await runNotangle(args);
  process.stdout.write(output);
  for (const complaint of complaints) complain(complaint);
  report(diagnostics);
  return status;
}
