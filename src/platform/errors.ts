import type { Diagnostic } from "../../tangle/diagnostic.js";

/** A mistake on the command line, in a flag or an argument, and not in a document. */
export class UsageError extends Error {}

/** Carries errors out of a step that cannot go on without its result. */
export class DiagnosticError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

/** What a step gives, or `otherwise` if it fails because of an error in a document. */
export function unlessDiagnostics<T>(step: () => T, otherwise: T): T {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return otherwise;
    throw thrown;
  }
}

export function isSystemError(thrown: unknown): thrown is NodeJS.ErrnoException {
  // In Jest's sandbox, Node's own errors are no instances of `Error`.
  return typeof thrown === "object" && thrown !== null && "syscall" in thrown;
}

/** The system's reason, such as "permission denied". Anything but a system error is a bug, and is thrown on. */
export function reasonOf(thrown: unknown): string {
  if (!isSystemError(thrown)) throw thrown;
  return /^\w+: ([^,]+)/.exec(thrown.message)?.[1] ?? thrown.message;
}

/** What a step gives, or undefined if the system refuses it. */
export function unlessSystemError<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (thrown) {
    if (isSystemError(thrown)) return undefined;
    throw thrown;
  }
}
