/** Node's words for a failed `assert.ok`, around the call as it was written. */
export function falsyMessage(call: string): string {
  return `The expression evaluated to a falsy value:\n\n  ${call}\n`;
}
