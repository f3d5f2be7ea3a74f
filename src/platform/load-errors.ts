import { type Diagnostic, isError } from "../../tangle/diagnostic.js";
import { DiagnosticError } from "./errors.js";
import { formatDiagnostics } from "./terminal.js";

/** A plain property, because on Node 20 an error is copied from the thread that runs the hooks. */
const REPORT = "litmapReport";

export interface Report {
  readonly text: string;
  /** Of its first error, counted from 1. */
  readonly place: { readonly file: string; readonly line: number; readonly column: number };
}

function firstErrorOf(diagnostics: readonly Diagnostic[]): Report["place"] {
  const { document, start } = (diagnostics.find(isError) ?? (diagnostics[0] as Diagnostic)).place;
  const { line, column } = document.lines.positionAt(start);
  return { file: document.path, line: line + 1, column: column + 1 };
}

/**
 * Makes an error speak of the document. A program may catch it like any failed import; if none does,
 * the report is printed in place of a stack.
 */
export function withReport<E extends Error>(thrown: E, diagnostics: readonly Diagnostic[]): E {
  const report = formatDiagnostics(diagnostics).trimEnd();
  return Object.defineProperties(thrown, {
    message: { value: report },
    stack: { value: `${thrown.name}: ${report}`, writable: true, configurable: true },
    [REPORT]: { value: { text: report, place: firstErrorOf(diagnostics) }, configurable: true },
  });
}

export function reportOf(thrown: unknown): Report | undefined {
  return thrown instanceof Error ? Reflect.get(thrown, REPORT) : undefined;
}

/** Runs a step of loading, and throws its errors as a syntax error with a report. */
export function reporting<T>(step: () => T): T {
  try {
    return step();
  } catch (thrown) {
    throw thrown instanceof DiagnosticError ? withReport(new SyntaxError(), thrown.diagnostics) : thrown;
  }
}
