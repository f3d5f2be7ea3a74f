import { serve } from "../../commands/lsp/server.js";
import { UsageError } from "../../platform/errors.js";
import { parse } from "../command.js";

export const help = `Usage: litmap lsp --stdio

Serves an editor over standard input and output: TypeScript inside chunks, and the chunks themselves.
`;

export function run(args: string[]): Promise<number> {
  // The protocol's library reads the second flag, which some editors add.
  const { values, positionals } = parse(args, { stdio: { type: "boolean" }, clientProcessId: { type: "string" } });
  if (!values.stdio || positionals.length > 0) throw new UsageError("an editor starts this, as litmap lsp --stdio");
  return serve();
}
