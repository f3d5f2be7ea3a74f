import { once } from "node:events";
import fs from "node:fs";
import { UsageError } from "../../platform/errors.js";
import { statOf } from "../../platform/paths.js";
import { Resolver } from "../../trace/resolver.js";
import { rewriteStream } from "../../trace/rewrite.js";
import { parse } from "../command.js";
import { complain } from "../print.js";

export const help = `Usage: litmap trace [LOG]

Prints a log file, or standard input, with every position in generated code
rewritten to the matching position in your documents. It recognizes JavaScript
stack traces, path:line:column, and the default output of tsc, ESLint, Biome,
oxlint, Python, pytest and rustc.

Examples:
  node dist/bundle.js 2>&1 | litmap trace
  litmap trace crash.log
`;

export async function run(args: string[]): Promise<number> {
  const [log = "-", more] = parse(args, {}).positionals;
  if (more !== undefined) throw new UsageError("specify at most one log file");
  if (log !== "-" && statOf(log) === undefined) throw new UsageError(`${log}: no such file`);
  const newResolver = (): Resolver => new Resolver((message) => complain(`warning: ${message}`));
  for await (const bytes of rewriteStream(log === "-" ? process.stdin : fs.createReadStream(log), newResolver)) {
    if (!process.stdout.write(bytes)) await once(process.stdout, "drain");
  }
  return 0;
}
