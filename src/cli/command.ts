import { type ParseArgsConfig, parseArgs } from "node:util";
import { UsageError } from "../platform/errors.js";
import { didYouMean, isHelpFlag } from "./flags.js";
import { guardStreams, reportThrown } from "./print.js";

/** What each module in `commands/` exports. */
export interface Command {
  readonly help: string;
  /** Gives the exit status. */
  run(args: string[]): number | Promise<number>;
}

/** Thrown for `--help`, which any command takes. */
export class HelpWanted extends Error {}

/** Runs a command, reports any error that is not a bug in litmap, and gives the exit status. */
export async function perform({ help, run }: Command, args: string[]): Promise<number> {
  guardStreams();
  try {
    return await run(args);
  } catch (thrown) {
    if (!(thrown instanceof HelpWanted)) return reportThrown(thrown);
    process.stdout.write(help);
    return 0;
  }
}

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

/** `advice` ends the message about an unknown option that is like no known one. */
export function parse<const T extends Options>(args: string[], options: T, advice = ""): Parsed<T> {
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (isHelpFlag(rawName)) throw new HelpWanted();
    const type = Object.hasOwn(options, name) ? options[name]?.type : undefined;
    const flags = Object.keys(options).map((key) => `--${key}`);
    if (type === undefined) throw new UsageError(`unknown option ${rawName}${didYouMean(rawName, flags) || advice}`);
    if (type === "boolean" && value !== undefined) throw new UsageError(`${rawName} does not take a value`);
    if (type === "string" && (value === undefined || (!inlineValue && /^-./.test(value)))) {
      throw new UsageError(`${rawName} needs a value`);
    }
  }
  return parseArgs({ args, options, allowPositionals: true });
}

/** Gives a flag's value back, if it is a regular expression. */
export function checkedPattern(flag: string, pattern: string | undefined): string | undefined {
  try {
    return pattern && new RegExp(pattern) && pattern;
  } catch (thrown) {
    throw new UsageError(`${flag} must be a valid regular expression: ${(thrown as Error).message}`);
  }
}
