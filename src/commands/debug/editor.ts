// What the VS Code extension asks of the project's litmap: `node editor.cjs DOCUMENT LINE…` prints an `Answer`.
// It is no public entry point, but an extension of another release may call it, so its fields only grow.

import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { COPY_COLUMN } from "../../platform/inspector.js";
import { canonicalPath } from "../../platform/paths.js";
import { isChosen, openProject, select } from "../../project/project.js";
import { entryOf } from "../../workspace/entry.js";
import { suitesOf, testOutputsOf } from "../../workspace/suites.js";
import { DocumentLines } from "./lines.js";

export interface LineAnswer {
  /** From 1: a breakpoint in each of these binds to one copy of the line. Empty if it has only one. */
  readonly columns: readonly number[];
  /** Why no breakpoint can stand on the line. */
  readonly refusal?: string;
}

export interface Answer {
  /** The document has tests, and nothing else to run. */
  readonly hasOnlyTests: boolean;
  readonly lines: readonly LineAnswer[];
}

/** Each is a breakpoint of its own, and a doubling chain has millions. */
const MAX_COPIES = 1000;

function answerLine(lines: DocumentLines, line: number): LineAnswer {
  try {
    lines.from(line);
    const copies = Math.min(lines.copiesOf(line), MAX_COPIES);
    return { columns: Array.from({ length: copies > 1 ? copies : 0 }, (_, copy) => COPY_COLUMN + copy + 1) };
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return { columns: [], refusal: thrown.message };
    throw thrown;
  }
}

function hasOnlyTests(file: string): boolean {
  const project = openProject(select([file]));
  try {
    entryOf(project, file);
    return false;
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    const tests = [
      ...suitesOf(project).map(({ chunks }) => chunks[0]),
      ...testOutputsOf(project).map(({ chunk }) => chunk),
    ];
    return tests.some((chunk) => isChosen(project, chunk));
  }
}

function answer([name = "", ...numbers]: readonly string[]): Answer {
  const file = canonicalPath(name);
  const lines = new DocumentLines(file);
  return { hasOnlyTests: hasOnlyTests(file), lines: numbers.map((number) => answerLine(lines, Number(number) - 1)) };
}

try {
  process.stdout.write(JSON.stringify(answer(process.argv.slice(2))));
} catch (thrown) {
  if (!(thrown instanceof DiagnosticError) && !(thrown instanceof UsageError)) throw thrown;
  process.stderr.write(thrown.message);
  process.exitCode = 1;
}
