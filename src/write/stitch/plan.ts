// Works out what a stitch would change. It reads files, and changes none.

import { type Diagnostic, error, isError, sortDiagnostics, warning } from "../../../tangle/diagnostic.js";
import { editBetween } from "../../../tangle/diff/alignment.js";
import type { Document, Place } from "../../../tangle/document.js";
import { type Conflict, editsToDocuments, type OtherCopy } from "../../../tangle/mapping/edits.js";
import type { Output } from "../../../tangle/outputs.js";
import { DEFAULT_ROOT } from "../../../tangle/part.js";
import type { Program } from "../../../tangle/program.js";
import type { Reading } from "../../../tangle/syntax.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { showPath } from "../../platform/paths.js";
import { chosenOutputs, fileOfOutput, type Project } from "../../project/project.js";
import { type DocumentWrite, documentWrite } from "./documents.js";
import { changedFiles, type HandEdit, type HandEditOptions, mergeHandEdits, placeInFile } from "./hand-edits.js";

export interface StitchOptions extends HandEditOptions {
  /** Canonical. If there are any, only these outputs are stitched, and those of the documents that were named. */
  readonly files?: readonly string[] | undefined;
}

export interface StitchPlan {
  readonly edits: readonly HandEdit[];
  /** Each document that changes, as it is and as it will be. */
  readonly documents: readonly { readonly before: Document; readonly after: Document; readonly write: DocumentWrite }[];
  /** With the new documents. */
  readonly project: Project;
  /** The outputs to write afterwards. */
  readonly outputs: readonly Output[];
  /** The copies of edited chunks that change too. */
  readonly otherCopies: readonly OtherCopy[];
  readonly warnings: readonly Diagnostic[];
}

function conflictError({ change, offset, message, fix, place, other }: Conflict<{ edit: HandEdit }>): Diagnostic {
  const inFile = ({ edit }: typeof change, at: number): Place => placeInFile(edit, edit.merged, at);
  const notes = [
    ...(other ? [{ message: "the other copy is here", place: inFile(other.change, other.offset) }] : []),
    { message: "the code is here in the document", place },
  ];
  return error(message, inFile(change, offset), { notes, fix });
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
  const changed = changedFiles(project, program.outputs);
  const { edits, errors } = mergeHandEdits(
    project,
    changed.filter(({ output }) => wanted.has(output)),
    options,
  );
  const changes = edits.flatMap((edit) =>
    edit.merged === edit.bare ? [] : { edit, root: edit.output.chunk, edits: [editBetween(edit.bare, edit.merged)] },
  );
  const result = editsToDocuments(program, changes);
  if (result.conflicts || errors.length > 0)
    throw new DiagnosticError(sortDiagnostics([...errors, ...(result.conflicts ?? []).map(conflictError)]));
  const after = result.program;
  if (after.diagnostics.some(isError)) throw new DiagnosticError(after.diagnostics.filter(isError));

  const documents = program.readings.flatMap(({ document: before }, index) => {
    const { document } = after.readings[index] as Reading;
    if (document.text === before.text) return [];
    const own = result.edits.filter((edit) => edit.document === before);
    return { before, after: document, write: documentWrite(before, own, document) };
  });
  // An edit that was not asked for stays in its file.
  const skipped = new Set(changed.flatMap(({ output }) => (wanted.has(output) ? [] : output.path)));
  const touched = new Set(documents.map(({ before }) => before.path));
  const paths = new Set(
    [...wanted, ...chosenOutputs({ program: after, chosen: touched })].map((output) => output.path),
  );
  return {
    edits,
    documents,
    project: { ...project, program: after, errorsOf: after.errorsOf },
    outputs: after.outputs.filter((output) => paths.has(output.path) && !skipped.has(output.path)),
    otherCopies: result.otherCopies([
      ...new Set([
        ...after.outputs.map(({ chunk }) => chunk),
        ...after.graph.named(DEFAULT_ROOT),
        ...after.graph.tests(),
      ]),
    ]),
    warnings: orphanWarnings(program, after),
  };
}
