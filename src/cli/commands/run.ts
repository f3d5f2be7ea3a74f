import { prepare } from "../../launch/prepare.js";
import { start } from "../../launch/start.js";
import { UsageError } from "../../platform/errors.js";
import { syncOrThrow } from "../../write/sync.js";
import { parse } from "../command.js";
import { INSPECT_HELP, takeInspectFlags } from "../inspect.js";
import { report } from "../print.js";

export const help = `Usage: litmap run [options] DOCUMENT-or-OUTPUT [-- arguments…]

Runs a program straight from its documents. A document runs its only
script that is no test, else the one called main or index, else its chunk *.
The program gets the arguments, standard input and signals, and its exit status is litmap's.

${INSPECT_HELP}`;

export function run(args: string[]): Promise<number> {
  const { inspection, others } = takeInspectFlags(args);
  const [target, ...rest] = parse(others, {}, "; put -- before the program's own arguments").positionals;
  if (target === undefined) throw new UsageError("name a document, or an output, to run");
  const launch = prepare(target);
  syncOrThrow(launch.workspace);
  report(launch.warnings);
  return start(launch, rest, inspection);
}
