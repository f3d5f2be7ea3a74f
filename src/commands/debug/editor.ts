// What the VS Code extension asks of the project's litmap: `node editor.cjs DOCUMENT LINE…` prints an `Answer`.
// It is not a public entry point, but an extension of another release may call it, so its fields only grow.

import { isTestFile } from "../../../tangle/script/kind.js";
import { DiagnosticError, UsageError, unlessDiagnostics } from "../../platform/errors.js";
import { COPY_COLUMN } from "../../platform/inspector.js";
import { canonicalPath } from "../../platform/paths.js";
import { isChosen, select } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { Workspace } from "../../workspace/workspace.js";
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

function hasOnlyTests(workspace: Workspace, file: string): boolean {
  if (unlessDiagnostics(() => workspace.entryOf(file), undefined)) return false;
  const modules = workspace.stages.flatMap(({ project }) => [...modulesOf(project).values()]);
  return modules.some(
    ({ kind, file, chunk, project }) => (kind === "suite" || isTestFile(file)) && isChosen(project, chunk),
  );
}

function answer([name = "", ...numbers]: readonly string[]): Answer {
  const file = canonicalPath(name);
  const workspace = new Workspace(select([file]));
  const lines = new DocumentLines(workspace.stages, file);
  return {
    hasOnlyTests: hasOnlyTests(workspace, file),
    lines: numbers.map((number) => answerLine(lines, Number(number) - 1)),
  };
}

try {
  process.stdout.write(JSON.stringify(answer(process.argv.slice(2))));
} catch (thrown) {
  if (!(thrown instanceof DiagnosticError) && !(thrown instanceof UsageError)) throw thrown;
  process.stderr.write(thrown.message);
  process.exitCode = 1;
}
