import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { printable } from "../../tangle/report.js";
import { FaultError, isSystemError, UsageError } from "../project/errors.js";
import { formatDiagnostics, wantsColour } from "../project/terminal.js";

/** Prints diagnostics, and gives the exit status that they call for. */
export function report(diagnostics: readonly Diagnostic[]): number {
  if (diagnostics.length > 0) process.stderr.write(formatDiagnostics(diagnostics, wantsColour(process.stderr)));
  return diagnostics.some(isError) ? 1 : 0;
}

/** A message that has no place in a document. */
export function complain(message: string): void {
  process.stderr.write(`litmap: ${printable(message)}\n`);
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

/** Reports what is no bug of ours, and gives the exit status for it. */
export function reportThrown(thrown: unknown): number {
  if (thrown instanceof FaultError) return report(thrown.diagnostics);
  if (!(thrown instanceof UsageError) && !isSystemError(thrown)) throw thrown;
  complain(`error: ${thrown.message}`);
  return thrown instanceof UsageError ? 2 : 1;
}
