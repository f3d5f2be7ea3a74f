import { serve } from "../../commands/lsp/server.js";
import { UsageError } from "../../platform/errors.js";
import { parse } from "../command.js";

export const help = `Usage: litmap lsp --stdio

Starts the language server, which gives an editor completion, errors, go to
definition and rename for the TypeScript and the chunk names in your documents.
It speaks the Language Server Protocol over standard input and output, so it is
normally started by your editor.

Example, as the server command in your editor's settings:
  npx litmap lsp --stdio
`;

export function run(args: string[]): Promise<number> {
  // The protocol's library reads the second flag, which some editors add.
  const { values, positionals } = parse(args, { stdio: { type: "boolean" }, clientProcessId: { type: "string" } });
  if (!values.stdio || positionals.length > 0)
    throw new UsageError(
      "the language server needs --stdio and no other arguments; configure your editor to run litmap lsp --stdio",
    );
  return serve();
}
