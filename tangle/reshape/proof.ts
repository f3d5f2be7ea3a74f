// Checks that rearranged documents give the same program. It trusts nothing but the reader and the expander.

import { type Chunk, reachedFrom } from "../chunk.js";
import { isError } from "../diagnostic.js";
import type { DocumentEdit } from "../document.js";
import { expand } from "../expand.js";
import { editedDocuments } from "../mapping/apply.js";
import type { Program } from "../program.js";

/** The files, the tests and the unused chunks of one stage, with the code of those that draw on these documents. */
function meaningOf(program: Program, paths: ReadonlySet<string>): string {
  const isTouched = (root: Chunk): boolean =>
    [...reachedFrom([root])].some(({ parts }) => parts.some(({ document }) => paths.has(document.path)));
  const roots = program.expandable(program.graph.roots());
  const codes = roots.map((root) =>
    JSON.stringify([root.header.document.path, root.name, isTouched(root) && expand(root).text]),
  );
  const outputs = program.outputs.map(({ path, mode }) => `${mode} ${path}`);
  return JSON.stringify([
    program.stage?.name,
    outputs.sort(),
    codes.sort(),
    program.diagnostics.filter(isError).length,
  ]);
}

/** Whether every output and every test stays the same after some edits, at every stage. */
export function keepsProgram(program: Program, edits: readonly DocumentEdit[]): boolean {
  const documents = editedDocuments(edits);
  const after = program.withDocuments(documents);
  const paths = new Set(documents.map(({ path }) => path));
  const stagesOf = (one: Program): Program[] => (one.stages.length > 0 ? one.stages.map(one.at) : [one]);
  const [was, is] = [stagesOf(program), stagesOf(after)];
  return (
    was.length === is.length &&
    was.every((stage, index) => meaningOf(stage, paths) === meaningOf(is[index] as Program, paths))
  );
}
