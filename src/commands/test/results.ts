import type { Place } from "../../../tangle/document.js";
import { counted } from "../../platform/terminal.js";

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
  /** Why it was skipped. */
  readonly reason?: string | undefined;
}

/** How much the examples of a file checked. */
export interface Checked {
  readonly values: number;
  /** The examples that passed without comparing any value. */
  readonly onlyRun: number;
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
  /** Undefined unless its tests are examples. */
  readonly checked?: Checked | undefined;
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

/** What a run of examples says above its totals. `unrun` counts the blocks that only look like examples. */
export function examplesSummary(files: readonly FileResult[], unrun: number): string[] {
  const all = files.flatMap(({ checked }) => checked ?? []);
  const [values = 0, onlyRun = 0] = (["values", "onlyRun"] as const).map((key) =>
    all.reduce((sum, one) => sum + one[key], 0),
  );
  const ranOnly = `; ${counted(onlyRun, "example")} ran without checking any (add // => or an output block)`;
  return [
    ...(all.length > 0 ? [`examples checked ${counted(values, "value")}${onlyRun > 0 ? ranOnly : ""}`] : []),
    ...(unrun > 0
      ? [
          `${counted(unrun, "block")} that may be meant as ${unrun === 1 ? "a test" : "tests"} did not run; the warnings say why`,
        ]
      : []),
  ];
}
