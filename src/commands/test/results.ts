import type { Place } from "../../../tangle/document.js";

/** Counted from 1, as stacks have them. `file` is absolute. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function locationOf({ document, start }: Place): Location {
  const { line, column } = document.lines.positionAt(start);
  return { file: document.path, line: line + 1, column: column + 1 };
}

export interface Frame extends Location {
  readonly name: string | undefined;
}

/** A value as it is shown: on one line, and spread out for a diff. */
export interface Shown {
  readonly short: string;
  readonly long: string;
}

/** Something that was thrown, as plain data. */
export interface Failure {
  readonly message: string;
  /** The user's own, innermost first. */
  readonly frames: readonly Frame[];
  readonly values?: { readonly expected: Shown; readonly actual: Shown };
  /** It is Node's message for a falsy `assert.ok`, whose quotation cannot be trusted. */
  readonly isFalsy?: boolean;
  /** It is a diagnostic, which shows its own source. This is its place. */
  readonly diagnosed?: Location;
  readonly causes?: readonly Failure[];
  /** An example goes on after a wrong value, so it may fail again. */
  readonly later?: readonly Failure[];
}

export interface TestResult {
  /** Those of its suites and parents, then its own. */
  readonly names: readonly string[];
  readonly status: "passed" | "failed" | "skipped" | "todo";
  readonly location: Location | undefined;
  readonly milliseconds: number;
  readonly failure?: Failure | undefined;
}

export interface FileResult {
  /** The document or the test file, as people know it. */
  readonly file: string;
  /** The stage that it ran against, unless that has the file's name. */
  readonly stage?: string | undefined;
  /** A failure outside any test is a result of its own. */
  readonly tests: readonly TestResult[];
  /** Standard output and standard error, as they were written. */
  readonly output: string;
  readonly warnings: readonly string[];
}

/** What follows the name of a file or a test in a report. */
export function stageSuffix({ stage }: FileResult): string {
  return stage === undefined ? "" : ` (at stage ${stage})`;
}

export type Totals = Record<TestResult["status"], number>;

export function totalsOf(files: readonly FileResult[]): Totals {
  const totals = { passed: 0, failed: 0, skipped: 0, todo: 0 };
  for (const { tests } of files) for (const { status } of tests) totals[status]++;
  return totals;
}
