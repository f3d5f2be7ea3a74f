// Turns TypeScript's changes to modules into edits of the documents that give exactly those changes, or into none.

import type ts from "typescript";
import type { Chunk } from "../../../../tangle/chunk.js";
import type { DocumentEdit, TextEdit } from "../../../../tangle/document.js";
import { expand } from "../../../../tangle/expand.js";
import { editsToDocuments } from "../../../../tangle/mapping/edits.js";
import { toSameCopy } from "../../../../tangle/mapping/positions.js";
import { TEST_SETUP } from "../../../../tangle/part.js";
import { partAt } from "../../../../tangle/program.js";
import { isScript } from "../../../../tangle/script/kind.js";
import { isForeign } from "../../../platform/installation.js";
import type { TypeService } from "../../../typescript/service.js";
import { exampleEdits } from "../../../workspace/examples/edits.js";
import { ExampleModule, type VirtualModule } from "../../../workspace/modules.js";
import type { Cursor } from "../cursor.js";
import { type Copy, keyOf, placeOfSpan } from "./copies.js";

/** The changes that TypeScript proposes for one copy of the cursor's place. */
export interface Proposal {
  readonly copy: Copy;
  readonly changes: readonly ts.FileTextChanges[];
}

/** An edit to the expansion of a chunk. */
interface RootEdit extends TextEdit {
  readonly root: Chunk;
  readonly topJoinsRoot?: boolean;
}

const IMPORT = /^\s*import\s/;

/** A test's module is not its expansion: its imports are moved, and code of ours lies around it. */
function inTest({ expansion, roots }: VirtualModule, { start, end, text }: TextEdit): RootEdit | undefined {
  for (const root of roots) {
    const own = expand(root, { tracesUses: true });
    const at = (offset: number): number | undefined => toSameCopy(expansion.spans, offset, own.spans);
    const before = start === end ? at(start - 1) : undefined;
    const from = before === undefined ? at(start) : before + 1;
    if (from !== undefined && own.text.startsWith(expansion.text.slice(start, end), from))
      return { root, start: from, end: from + end - start, text };
  }
  return undefined;
}

/** `importer` takes the new imports of a test. */
function rootEditOf(
  module: VirtualModule,
  { span, newText: text }: ts.TextChange,
  importer: Chunk,
): RootEdit | undefined {
  const edit = { start: span.start, end: span.start + span.length, text };
  const isImport = span.length === 0 && IMPORT.test(text) && text.endsWith("\n");
  if (module.kind === "test")
    return isImport ? { root: importer, start: 0, end: 0, text, topJoinsRoot: true } : inTest(module, edit);
  // An import joins the chunk of the others, if there are any.
  const topJoinsRoot = isImport && !IMPORT.test(module.expansion.text.slice(0, 200));
  return module.kind === "output" || edit.end <= expand(module.chunk).text.length
    ? { ...edit, root: module.chunk, topJoinsRoot }
    : undefined;
}

function overlap(edits: readonly TextEdit[]): boolean {
  return edits.some(({ start }, index) => start < (edits[index - 1]?.end ?? 0));
}

/**
 * The edits that carry out all the proposals. Undefined if one cannot be mapped, or if an edit would also change
 * a copy of its chunk for which nothing asks that.
 */
export function editsOf(
  types: TypeService,
  { project, document, offset = 0 }: Pick<Cursor, "project"> & Partial<Cursor>,
  proposals: readonly Proposal[],
): DocumentEdit[] | undefined {
  const isInSetup = document && partAt(project.program, document, offset)?.name === TEST_SETUP;
  // Several copies may ask for the same edit.
  const plain = new Map<string, DocumentEdit>();
  const byRoot = new Map<Chunk, Map<string, RootEdit>>();
  for (const { copy, changes } of proposals) {
    for (const { fileName, textChanges, isNewFile } of changes) {
      const module = types.moduleAt(fileName);
      if (types.isOfNeighbor(fileName) || (!module && (isNewFile || isForeign(fileName)))) return undefined;
      if (module instanceof ExampleModule) {
        const edits = exampleEdits(module, textChanges);
        if (edits === undefined) return undefined;
        for (const edit of edits) plain.set(`${keyOf(edit)} ${edit.text}`, edit);
        continue;
      }
      for (const change of textChanges) {
        const key = `${change.span.length} ${change.newText}`;
        const edit = module && rootEditOf(module, change, isInSetup ? (module.roots[0] as Chunk) : module.chunk);
        const place = module ? undefined : placeOfSpan(types, copy.unit, fileName, change.span);
        if (edit) byRoot.set(edit.root, (byRoot.get(edit.root) ?? new Map()).set(`${edit.start} ${key}`, edit));
        else if (place) plain.set(`${keyOf(place)} ${key}`, { ...place, text: change.newText });
        else return undefined;
      }
    }
  }
  const changes = Array.from(byRoot, ([root, own]) => {
    const edits = [...own.values()].sort((a, b) => a.start - b.start || a.end - b.end);
    return { root, edits, realigns: true, topJoinsRoot: edits.some((edit) => edit.topJoinsRoot) };
  });
  const result = changes.some(({ edits }) => overlap(edits)) ? undefined : editsToDocuments(project.program, changes);
  if (result === undefined || result.conflicts) return undefined;
  const roots = new Set(
    [...types.files.modules.values()].flatMap((module) =>
      isScript(module.file) && !(module instanceof ExampleModule) ? module.roots : [],
    ),
  );
  const others = result.otherCopies(Array.from(roots, ({ id }) => result.program.graph.chunk(id)));
  const all = [...result.edits, ...plain.values()];
  return others.length === 0 && all.length > 0 ? all : undefined;
}
