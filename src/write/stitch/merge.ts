// Merges the edits in generated files with what the documents have become since.

import { type Chunk, reachedFrom } from "../../../tangle/chunk.js";
import { type Diagnostic, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { editBetween } from "../../../tangle/diff/alignment.js";
import { mergeTexts } from "../../../tangle/diff/merge.js";
import { editsToDocuments, type OtherCopy, type OutputChange } from "../../../tangle/mapping/edits.js";
import { mergeChunks } from "../../../tangle/mapping/merge-chunks.js";
import type { EditedProgram } from "../../../tangle/mapping/part-edits.js";
import { DEFAULT_ROOT } from "../../../tangle/part.js";
import type { Program } from "../../../tangle/program.js";
import { DiagnosticError } from "../../platform/errors.js";
import { append } from "../../platform/lists.js";
import { clashErrors, conflictError, type EditedCode } from "./conflicts.js";
import type { HandEdit } from "./hand-edits.js";

export interface Merged extends EditedProgram {
  /** The copies of edited chunks that change too. Their roots may be those of an earlier version of the documents. */
  readonly otherCopies: readonly OtherCopy[];
}

type Change = OutputChange & EditedCode;

function changeOf(edit: HandEdit, root: Chunk, from: string, code: string): Change[] {
  return from === code ? [] : [{ edit, root, code, edits: [editBetween(from, code)] }];
}

function rootsOf({ outputs, graph }: Program): Chunk[] {
  return [...new Set([...outputs.map(({ chunk }) => chunk), ...graph.named(DEFAULT_ROOT), ...graph.tests()])];
}

/** The edits to today's documents, from merging each file as one text. Adds the conflicts to `errors`. */
function mergeAsText(program: Program, edits: Iterable<HandEdit>, errors: Diagnostic[]): Merged | undefined {
  const changes = [...edits].flatMap((edit) => {
    const { text, clashes } = mergeTexts(edit.base.code, edit.plain(), edit.bare);
    for (const found of clashes.length > 0 ? clashErrors(edit, clashes) : []) errors.push(found);
    return clashes.length > 0 ? [] : changeOf(edit, edit.output.chunk, edit.bare, text);
  });
  const result = editsToDocuments(program, changes);
  if (!result.conflicts) return { ...result, otherCopies: result.otherCopies(rootsOf(result.program)) };
  for (const conflict of result.conflicts) errors.push(conflictError(conflict));
  return undefined;
}

/** Carries each edit into the documents that its file came from, and from there to today's. Else gives those that fail. */
function mergeByChunks(program: Program, edits: readonly HandEdit[], asText: Merged): Merged | HandEdit[] {
  const byBase = new Map<Program, Change[]>();
  for (const edit of edits) {
    const { project, chunk, code } = edit.base;
    for (const change of chunk ? changeOf(edit, chunk, code, edit.plain()) : [])
      append(byBase, project?.program as Program, change);
  }
  const versions = [{ ...asText, base: program }];
  for (const [base, changes] of byBase) {
    const result = editsToDocuments(base, changes);
    if (result.conflicts) return result.conflicts.map(({ change }) => change.edit);
    versions.push({ ...result, base, otherCopies: result.otherCopies(rootsOf(result.program)) });
  }
  const merged = mergeChunks(program, versions);
  if (!merged.unmerged) return { ...merged, otherCopies: versions.flatMap(({ otherCopies }) => otherCopies) };
  const unmerged = new Set(merged.unmerged);
  const failed = edits.filter(({ base }) => [...reachedFrom([base.chunk as Chunk])].some((one) => unmerged.has(one)));
  return failed.length > 0 ? failed : [...edits];
}

/**
 * Edits are merged chunk by chunk. A file is merged as one text if the documents have not changed, if its chunks are
 * not known, or if they have been renamed, split or joined since. Throws `refusals` with the conflicts, if there are any.
 */
export function mergeEdits(program: Program, edits: readonly HandEdit[], refusals: readonly Diagnostic[]): Merged {
  const asText = new Set(edits.filter(({ base }) => (base.project?.program ?? program) === program));
  for (;;) {
    const errors = [...refusals];
    const plain = mergeAsText(program, asText, errors);
    const rest = edits.filter((edit) => !asText.has(edit));
    const unchanged = { edits: [], program, chunks: [], otherCopies: [] };
    const merged = rest.length > 0 ? mergeByChunks(program, rest, plain ?? unchanged) : (plain ?? unchanged);
    if (Array.isArray(merged)) for (const edit of merged) asText.add(edit);
    else if (errors.length > 0) throw new DiagnosticError(sortDiagnostics(errors));
    else return merged;
  }
}
