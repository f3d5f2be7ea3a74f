import { COMMAND_HELP } from "../../commands/debug/commands.js";
import { debug } from "../../commands/debug/console.js";
import { type Plan, planRun, planTest } from "../../commands/debug/plan.js";
import { splitTarget } from "../../launch/prepare.js";
import { UsageError } from "../../platform/errors.js";
import { checkedPattern, parse } from "../command.js";
import { NODE_FLAGS_HELP, takeNodeFlags } from "../node-flags.js";
import { report, reportThrown } from "../print.js";

export const help = `Usage: litmap debug [options] [DOCUMENT or FILE] [-- arguments…]

Debugs a program in the terminal, with breakpoints and stepping on the lines of
your documents. The program runs to the first breakpoint, or stops on entry if
you set none. When standard input ends (Ctrl-D), the program runs to completion.

Options:
  --break PLACE    Set a breakpoint at DOC:LINE or <<chunk>>, optionally
                   followed by "if CONDITION". Can be repeated
  --test PATTERN   Debug the tests whose names match this regular expression
  --stage NAME     Debug the program or the tests of this stage

${NODE_FLAGS_HELP}

Examples:
  litmap debug app.md --break app.md:12
  litmap debug app.md --break "<<parse a line>> if line === ''"
  litmap debug --test "adds up"

Commands at the (litmap) prompt:
${COMMAND_HELP}
`;

export function run(args: string[]): Promise<number> {
  const options = {
    break: { type: "string", multiple: true },
    test: { type: "string" },
    stage: { type: "string" },
  } as const;
  const { nodeFlags, others } = takeNodeFlags(args, options);
  const { values, positionals } = parse(others, options, "; put -- before the program's own arguments");
  const pattern = checkedPattern("--test", values.test);
  const breaks = values.break ?? [];
  const inspectFlag = nodeFlags.find((flag) => flag.startsWith("--inspect"));
  if (inspectFlag)
    throw new UsageError(`litmap debug starts its own debugger; to attach another one, use litmap run ${inspectFlag}`);
  if (pattern !== undefined && positionals.length > 1)
    throw new UsageError("--test can be used with at most one document, and no program arguments");
  if (pattern !== undefined && nodeFlags.length > 0)
    throw new UsageError(`--test cannot be used with ${nodeFlags[0]}; put Node's flags in NODE_OPTIONS`);
  const planProgram = (): Plan => {
    const { target, rest } = splitTarget(others, positionals, values.stage);
    return planRun(target, values.stage, { args: rest, nodeFlags }, breaks);
  };
  const plan = pattern === undefined ? planProgram() : planTest(positionals[0], values.stage, pattern, breaks);
  report(plan.warnings);
  return debug(plan, reportThrown);
}
