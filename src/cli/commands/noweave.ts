import { runNoweave } from "../../commands/noweave/noweave.js";
import { HelpWanted } from "../command.js";
import { isHelpFlag } from "../flags.js";
import { printRun } from "../noweb.js";

export const help = `Usage: litmap noweave [options] [files…]

Replaces noweave, a command of the older literate programming tool noweb, in
existing scripts and Makefiles. It converts noweb documents to LaTeX for
noweb.sty, and keeps each line at its original line number. With no file, or
with -, it reads standard input. To make a website, use litmap weave instead.

Options:
  -latex        Wrap the result in a LaTeX article (the default)
  -n            Do not add that wrapper
  -delay        Do not add the wrapper, and use the text before the first chunk
                as the preamble
  -x            Add cross-references between chunks
  -index        Add cross-references between chunks and for identifiers
  -tK           Convert tabs to spaces, with a tab stop every K columns
                (default: 8). -t alone keeps tabs
  -filter CMD   Pipe the documents through a shell command, in noweb's pipeline
                format. Can be repeated

Example:
  litmap noweave -index program.nw > program.tex
`;

export async function run(args: string[]): Promise<number> {
  if (args.some(isHelpFlag)) throw new HelpWanted();
  return printRun(await runNoweave(args));
}
