import type { Diagnostic } from "../../tangle/diagnostic.js";
import { formatDiagnostic } from "../../tangle/report.js";
import { showPath } from "./paths.js";

/** Diagnostics as text for standard error, each followed by a blank line but the last. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], colour = false): string {
  return diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic, { showPath, colour })}\n`).join("\n");
}

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
