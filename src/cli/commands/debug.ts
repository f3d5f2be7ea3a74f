import { COMMAND_HELP } from "../../commands/debug/commands.js";
import { debug } from "../../commands/debug/console.js";
import { type Plan, planRun, planTest } from "../../commands/debug/plan.js";
import { splitTarget } from "../../launch/prepare.js";
import { UsageError } from "../../platform/errors.js";
import { checkedPattern, parse } from "../command.js";
import { NODE_FLAGS_HELP, takeNodeFlags } from "../node-flags.js";
import { report, reportThrown } from "../print.js";

export const help = `Usage: litmap debug [options] [DOCUMENT or FILE] [-- arguments…]

Debugs a program in the terminal, by the lines of its documents. It runs to the first breakpoint,
or stops on entry if there is none. At the end of input, the program runs to its end.

  --break PLACE    Stop at DOC:LINE or <<chunk>>, perhaps with "if CONDITION". May be repeated
  --test PATTERN   Debug the tests whose names match this regular expression

${NODE_FLAGS_HELP}

Commands:
${COMMAND_HELP}
`;

export function run(args: string[]): Promise<number> {
  const options = { break: { type: "string", multiple: true }, test: { type: "string" } } as const;
  const { nodeFlags, others } = takeNodeFlags(args, options);
  const { values, positionals } = parse(others, options, "; put -- before the program's own arguments");
  const pattern = checkedPattern("--test", values.test);
  const breaks = values.break ?? [];
  const inspectFlag = nodeFlags.find((flag) => flag.startsWith("--inspect"));
  if (inspectFlag) throw new UsageError(`${inspectFlag} is for litmap run; this command is the debugger`);
  if (pattern !== undefined && positionals.length > 1)
    throw new UsageError("--test takes one document, and no arguments");
  if (pattern !== undefined && nodeFlags.length > 0)
    throw new UsageError(`--test cannot be used with ${nodeFlags[0]}; put Node's flags in NODE_OPTIONS`);
  const planProgram = (): Plan => {
    const { target, rest } = splitTarget(others, positionals);
    return planRun(target, { args: rest, nodeFlags }, breaks);
  };
  const plan = pattern === undefined ? planProgram() : planTest(positionals[0], pattern, breaks);
  report(plan.warnings);
  return debug(plan, reportThrown);
}
