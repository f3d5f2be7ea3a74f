// The wording of what Node prints, where it offers no other way to a fact.
// Guarded by test/hosts/node/loader.test.js, test/commands/debug/debug.test.js, test/workspace/test-chunks.test.js
import type { Position } from "../../../tangle/lines.js";

/** What V8 says of code that it cannot compile. */
export interface LocatedSyntaxError extends Position {
  readonly message: string;
}

/** Node's account of one: the name and line, the line's text, a caret if the line is short enough, and the message. */
const ACCOUNT = /^.*:(\d+)\n.*\n(?:([ \t]*)\^*\n)?\n?SyntaxError: (.*)/m;

export function syntaxErrorIn(account: string): LocatedSyntaxError | undefined {
  const [, line, margin = "", message] = ACCOUNT.exec(account) ?? [];
  return message === undefined ? undefined : { line: Number(line) - 1, column: margin.length, message };
}

/** What Node says about its inspector. It cannot be told not to. */
export const INSPECTOR_NOTICE =
  /(?:Debugger (listening|ending) on (ws:\/\/127\.0\.0\.1:\d+\/[\w-]+)|For help, see: https:\/\/nodejs\.org\S+|Debugger attached\.|Waiting for the debugger to disconnect\.\.\.)\r?\n/g;

/** Node's words for a failed `assert.ok`, around the call as it was written. */
export function falsyMessage(call: string): string {
  return `The expression evaluated to a falsy value:\n\n  ${call}\n`;
}

/** The file that a package's `main` names, from Node's error when it does not exist. */
export function missingMainIn(message: string): string | undefined {
  return /^Cannot find package '((?:\/|\w:\\).*)' imported from/.exec(message)?.[1];
}
