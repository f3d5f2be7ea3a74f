import { runNoweave } from "../../commands/noweave/noweave.js";
import { HelpWanted } from "../command.js";
import { isHelpFlag } from "../flags.js";
import { printRun } from "../noweb.js";

export const help = `Usage: litmap noweave [options] [files…]

Prints LaTeX for noweb.sty, with each line at its own line number. With no file, or -, it reads standard input.

  -latex       Wrap the text in an article (the default)
  -n           Leave the wrapper out
  -delay       The same, and the first prose is your own preamble
  -x           Add cross references between chunks
  -index       Add those, and cross references for identifiers
  -tK          Expand tabs with stops every K columns (default: 8). -t keeps them
  -filter CMD  Pass the documents through a shell command, in noweb's pipeline format. May be repeated
`;

export async function run(args: string[]): Promise<number> {
  if (args.some(isHelpFlag)) throw new HelpWanted();
  return printRun(await runNoweave(args));
}
