import type ts from "typescript";

/** A file of a program, with the text that offsets count in. Its name has forward slashes. */
export interface Script {
  readonly fileName: string;
  readonly text: string;
}

/** As much of a TypeScript diagnostic as we read. */
export interface TsDiagnostic extends Omit<ts.DiagnosticRelatedInformation, "file"> {
  readonly file: Script | undefined;
  readonly reportsUnnecessary?: unknown;
  readonly relatedInformation?: readonly TsDiagnostic[];
}

/** A message and its reasons, each indented by its depth. */
export function linesOf(message: TsDiagnostic["messageText"], depth = 0): string[] {
  const { messageText, next = [] } = typeof message === "string" ? { messageText: message } : message;
  return [...("  ".repeat(depth) + messageText).split("\n"), ...next.flatMap((reason) => linesOf(reason, depth + 1))];
}
