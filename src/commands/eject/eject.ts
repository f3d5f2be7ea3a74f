// The reverse of `adopt`: outputs become plain files, and the blocks that only they used become ordinary code blocks.

import { type Chunk, reachedFrom } from "../../../tangle/chunk.js";
import { type Diagnostic, error, isError, warning } from "../../../tangle/diagnostic.js";
import type { Document, DocumentEdit } from "../../../tangle/document.js";
import { editedDocuments } from "../../../tangle/mapping/apply.js";
import { unnamingEdits } from "../../../tangle/markdown/unname.js";
import type { Output } from "../../../tangle/outputs.js";
import { DEFAULT_ROOT, type Part } from "../../../tangle/part.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { append } from "../../platform/lists.js";
import { isInside, showPath } from "../../platform/paths.js";
import { allStagesOf, fileOfOutput, type Project } from "../../project/project.js";
import { isMarkdown } from "../../workspace/examples/blocks.js";
import type { Workspace } from "../../workspace/workspace.js";
import { planTangle } from "../../write/outputs.js";
import { changeDocuments, writesOf } from "../../write/transaction.js";

export interface Ejected {
  /** The outputs that are now plain files, and the documents that changed. */
  readonly files: readonly string[];
  readonly documents: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** A name is an output, a folder with outputs, or a document that defines some. */
function outputsNamed(project: Project, names: readonly string[]): Output[] {
  const { outputs } = project.program;
  const isNamedBy = (name: string, output: Output): boolean =>
    isInside(name, fileOfOutput(project, output)) || output.chunk.parts.some(({ document }) => document.path === name);
  const unknown = names.find((name) => !outputs.some((output) => isNamedBy(name, output)));
  if (unknown !== undefined) throw new UsageError(`${showPath(unknown)} is not generated from a document`);
  if (outputs.length === 0) throw new UsageError("no file is generated from a document, so there is nothing to eject");
  return outputs.filter((output) => names.length === 0 || names.some((name) => isNamedBy(name, output)));
}

/** The chunks, with their parts in all stages, that some outputs use; and which of them something else needs too. */
function chunksOf({ program }: Project, outputs: readonly Output[]): { used: Set<Chunk>; needed: Set<Chunk> } {
  const { fullGraph: graph } = program;
  const own = outputs.map(({ chunk }) => graph.chunk(chunk.id));
  const others = [...graph.roots(), ...graph.named(DEFAULT_ROOT)].filter((root) => !own.includes(root));
  return { used: reachedFrom(own), needed: reachedFrom(others) };
}

function editsFor(project: Project, outputs: readonly Output[]): DocumentEdit[] {
  const { used, needed } = chunksOf(project, outputs);
  const ids = new Set(outputs.map(({ chunk }) => chunk.id));
  const byDocument = new Map<Document, Part[]>();
  const kept = new Set<Part>();
  for (const chunk of [...used].filter((one) => !needed.has(one) || ids.has(one.id)))
    for (const part of chunk.parts) {
      append(byDocument, part.document, part);
      if (needed.has(chunk)) kept.add(part);
    }
  // A block that has references must not become an example.
  const wordFor = (document: Document): string => (project.exampleDocuments().includes(document) ? "ignore" : "");
  return [...byDocument].flatMap(([document, parts]) =>
    unnamingEdits(parts, (part) => kept.has(part), wordFor(document)),
  );
}

/** Throws unless the edits take exactly these outputs out of the program. */
function prove(project: Project, outputs: readonly Output[], edits: readonly DocumentEdit[]): void {
  const after = project.program.withDocuments(editedDocuments(edits));
  const gone = new Set(outputs.map(({ path }) => path));
  const known = new Set(allStagesOf(project).flatMap(({ program }) => program.outputs.map(({ path }) => path)));
  const wrong = after.outputs.find(({ path }) => gone.has(path) || !known.has(path));
  const reason =
    after.diagnostics.find(isError)?.message ?? (wrong && `the documents would still generate ${wrong.path}`);
  if (reason) throw new DiagnosticError([error(`cannot eject this file: ${reason}`, (outputs[0] as Output).place)]);
}

/** `names` are canonical. Without any, all outputs are ejected. */
export function eject({ project, projects }: Workspace, names: readonly string[]): Ejected {
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics.filter(isError));
  const outputs = outputsNamed(project, names);
  const isInMarkdown = (output: Output): boolean =>
    [...reachedFrom([project.program.fullGraph.chunk(output.chunk.id)])].every(({ parts }) =>
      parts.every(({ document }) => isMarkdown(document)),
    );
  const [whole, inNoweb] = [outputs.filter(isInMarkdown), outputs.filter((one) => !isInMarkdown(one))];
  const edits = editsFor(project, whole);
  if (whole.length > 0) prove(project, whole, edits);
  // An adopted file is never removed, so one from noweb stays when its chunks are deleted.
  const plan = planTangle(project, { outputs, markers: false, map: "none", adopts: true });
  plan.forgotten.push(...whole.map(({ path }) => path));
  // The documents are about to change.
  plan.documents.length = 0;
  delete plan.sources;
  const writes = writesOf(edits);
  const { diagnostics } = changeDocuments(projects, { root: project.root, writes, outputs: plan });
  const { used, needed } = chunksOf(project, outputs);
  const left = reachedFrom(inNoweb.map(({ chunk }) => project.program.fullGraph.chunk(chunk.id)));
  const toDelete = [...used].filter((chunk) => left.has(chunk) && !needed.has(chunk));
  const advice = toDelete.flatMap(({ name, parts }) =>
    parts.map((part) => warning(`to finish, delete <<${name}>>: noweb has no code block that is not a chunk`, part)),
  );
  const files = diagnostics.some(isError) ? [] : outputs.map((output) => fileOfOutput(project, output));
  return { files, documents: writes.map(({ file }) => file), diagnostics: [...diagnostics, ...advice] };
}
