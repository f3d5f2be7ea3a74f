// Works out what a stitch would change. It reads files, and changes none.

import { type Diagnostic, isError, warning } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import type { OtherCopy } from "../../../tangle/mapping/edits.js";
import type { Output } from "../../../tangle/outputs.js";
import type { Program } from "../../../tangle/program.js";
import type { Reading } from "../../../tangle/syntax.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { showPath } from "../../platform/paths.js";
import { chosenOutputs, fileOfOutput, type Project } from "../../project/project.js";
import { type Comparison, Sides } from "../sides/evidence.js";
import { Records } from "../state.js";
import { type DocumentWrite, writesOf } from "../transaction.js";
import { compareFiles, type HandEdit, handEditOf, hasChanged } from "./hand-edits.js";
import { mergeEdits } from "./merge.js";

export interface StitchOptions {
  /** Canonical. If there are any, only these outputs are stitched, and those of the documents that were named. */
  readonly files?: readonly string[] | undefined;
  /** A file is taken as right if it is unknown which side changed, or if it is empty. */
  readonly force?: boolean | undefined;
  /** This command wrote the outputs, before a tool edited them. */
  readonly isFresh?: boolean;
}

export interface StitchPlan {
  readonly edits: readonly HandEdit[];
  /** The files that have nothing of their own. */
  readonly unedited: readonly Comparison[];
  /** Each document that changes, as it is and as it will be. */
  readonly documents: readonly { readonly before: Document; readonly after: Document }[];
  readonly writes: readonly DocumentWrite[];
  /** With the new documents. */
  readonly project: Project;
  /** The outputs to write afterwards. */
  readonly outputs: readonly Output[];
  /** The copies of edited chunks that change too. */
  readonly otherCopies: readonly OtherCopy[];
  readonly warnings: readonly Diagnostic[];
}

function wantedOutputs(project: Project, files: readonly string[]): Output[] {
  const byFile = new Map(project.program.outputs.map((output) => [fileOfOutput(project, output), output]));
  const missing = files.find((file) => !byFile.has(file));
  if (missing !== undefined)
    throw new UsageError(`${showPath(missing)} is not a document, or a file that the project generates`);
  const chosen = files.length > 0 && project.chosen === undefined ? [] : chosenOutputs(project);
  return [...new Set([...chosen, ...files.map((file) => byFile.get(file) as Output)])];
}

/** What the user may not expect of a deleted expansion: its chunk stays, and in noweb it may then name a file. */
function orphanWarnings(before: Program, after: Program): Diagnostic[] {
  const known = new Set(before.outputs.map((output) => output.path));
  const fix = "delete the chunk, or refer to it again";
  const files = after.outputs.filter((output) => !known.has(output.path));
  const unused = after.graph.select((id) => !after.graph.isReferenced(id) && before.graph.isReferenced(id));
  return unused.map((chunk) => {
    const file = files.find((output) => output.chunk === chunk);
    const result = file ? `; in noweb an unreferenced chunk names a file, so it now generates ${file.path}` : "";
    return warning(
      `the code of <<${chunk.name}>> was deleted from the generated file, and nothing refers to it any more${result}`,
      chunk.header,
      { fix },
    );
  });
}

/** Throws the conflicts, if there are any. */
export function planStitch(project: Project, options: StitchOptions): StitchPlan {
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  const { program } = project;
  const wanted = new Set(wantedOutputs(project, options.files ?? []));
  const sides = new Sides(project, new Records(project.root), options.isFresh);
  const compared = compareFiles(project, sides);
  const changed = compared.filter(hasChanged);
  const found = changed.filter(({ output }) => wanted.has(output)).map((one) => handEditOf(one, sides, options.force));
  const edits = found.filter((one) => "base" in one);
  const merged = mergeEdits(
    program,
    edits,
    found.filter((one) => "severity" in one),
  );
  const after = merged.program;
  if (after.diagnostics.some(isError)) throw new DiagnosticError(after.diagnostics.filter(isError));

  const documents = program.readings.flatMap(({ document: before }, index) => {
    const { document } = after.readings[index] as Reading;
    return document.text === before.text ? [] : { before, after: document };
  });
  // An edit that was not asked for stays in its file.
  const skipped = new Set(changed.flatMap(({ output }) => (wanted.has(output) ? [] : output.path)));
  const touched = new Set(documents.map(({ before }) => before.path));
  const paths = new Set(
    [...wanted, ...chosenOutputs({ program: after, chosen: touched })].map((output) => output.path),
  );
  return {
    edits,
    unedited: compared.filter(({ finding }) => finding.side === "documents"),
    documents,
    writes: writesOf(merged.edits),
    project: { ...project, program: after, errorsOf: after.errorsOf },
    outputs: after.outputs.filter((output) => paths.has(output.path) && !skipped.has(output.path)),
    otherCopies: merged.otherCopies,
    warnings: orphanWarnings(program, after),
  };
}
