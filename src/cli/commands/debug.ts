import { COMMAND_HELP } from "../../commands/debug/commands.js";
import { debug } from "../../commands/debug/console.js";
import { planRun, planTest } from "../../commands/debug/plan.js";
import { UsageError } from "../../platform/errors.js";
import { checkedPattern, parse } from "../command.js";
import { report, reportThrown } from "../print.js";

export const help = `Usage: litmap debug [options] DOCUMENT-or-OUTPUT [-- arguments…]

Debugs a program in the terminal, by the lines of its documents. It runs to the first breakpoint,
or stops on entry if there is none. At the end of input, the program runs to its end.

  --break PLACE    Stop at DOC:LINE or <<chunk>>, perhaps with "if CONDITION". May be repeated
  --test PATTERN   Debug the tests whose names match this regular expression

Commands:
${COMMAND_HELP}
`;

export function run(args: string[]): Promise<number> {
  const options = { break: { type: "string", multiple: true }, test: { type: "string" } } as const;
  const { values, positionals } = parse(args, options, "; put -- before the program's own arguments");
  const [target, ...rest] = positionals;
  const pattern = checkedPattern("--test", values.test);
  const breaks = values.break ?? [];
  if (pattern === undefined && target === undefined) throw new UsageError("name a document, or an output, to debug");
  if (pattern !== undefined && rest.length > 0) throw new UsageError("--test takes one document, and no arguments");
  const plan = pattern === undefined ? planRun(target as string, rest, breaks) : planTest(target, pattern, breaks);
  report(plan.warnings);
  return debug(plan, reportThrown);
}
