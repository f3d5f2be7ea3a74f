import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { printable } from "../../tangle/report.js";
import { DiagnosticError, isSystemError, UsageError } from "../platform/errors.js";
import { showPath } from "../platform/paths.js";
import { onStreamError } from "../platform/private-apis/lazy-streams.js";
import { counted, formatDiagnostics, wantsColour } from "../platform/terminal.js";
import type { WriteResult } from "../write/commit.js";
import type { Step } from "../write/plan.js";

/** Prints diagnostics, and gives the exit status that they call for. */
export function report(diagnostics: readonly Diagnostic[]): number {
  if (diagnostics.length > 0) process.stderr.write(formatDiagnostics(diagnostics, wantsColour(process.stderr)));
  return diagnostics.some(isError) ? 1 : 0;
}

/** The exit status under `--strict`, which makes a warning a failure. */
export function strictStatus(status: number, isStrict: boolean | undefined, hasWarnings: boolean): number {
  if (status !== 0 || !isStrict || !hasWarnings) return status;
  complain("error: there are warnings, and --strict makes them a failure");
  return 1;
}

/** A message that has no place in a document. */
export function complain(message: string): void {
  process.stderr.write(`litmap: ${printable(message)}\n`);
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

/** Says what became of the files of a build or a site, and gives the exit status. */
export function reportDelivery(
  { done, diagnostics }: WriteResult,
  folders: string | readonly string[],
  ending = "",
): number {
  const status = report(diagnostics);
  const removed = done.filter(({ content }) => content === undefined).length;
  const removal = removed > 0 ? `, and removed ${removed}` : "";
  const names = [folders].flat().map(showPath);
  const where = names.join(" and ");
  if (done.length > 0) printLines([`wrote ${counted(done.length - removed, "file")} in ${where}${removal}${ending}`]);
  else if (status === 0) printLines([`${where} ${names.length === 1 ? "is" : "are"} up to date${ending}`]);
  return status;
}

/** Reports an error that is not a bug in litmap, and gives the exit status for it. */
export function reportThrown(thrown: unknown): number {
  if (thrown instanceof DiagnosticError) return report(thrown.diagnostics);
  if (!(thrown instanceof UsageError) && !isSystemError(thrown)) throw thrown;
  complain(`error: ${thrown.message}`);
  return thrown instanceof UsageError ? 2 : 1;
}

/** A reader that has had enough, as `| head` has, is not a failure. */
export function guardStreams(): void {
  onStreamError("stdout", (thrown) => process.exit(thrown.code === "EPIPE" ? undefined : reportThrown(thrown)));
  onStreamError("stderr", () => {});
}

/** Says what the project's own tools still need, if anything. */
export function printAdvice(lines: readonly string[]): void {
  if (lines.length > 0)
    printLines(["", "For your own tools to see an edit to a document:", ...lines.map((line) => `  ${line}`)]);
}

export function describeSteps(steps: readonly Step[]): string[] {
  return steps.map(({ file, content }) => `${content === undefined ? "removed" : "wrote"} ${showPath(file)}`);
}
