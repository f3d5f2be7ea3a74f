// The edit engine: edits to outputs in; edits to documents, or located conflicts, out.

import type { Chunk } from "../chunk.js";
import { Alignment, editBetween } from "../diff/alignment.js";
import type { Place, TextEdit } from "../document.js";
import { expand } from "../expand.js";
import { NO_CHUNK } from "../pieces.js";
import type { Program } from "../program.js";
import { type Copy, type CopyTree, copyTreeOf } from "./copies.js";
import { findMoves, type Move, moveReferences } from "./moves.js";
import { type EditedProgram, type PartLines, withLines } from "./part-edits.js";

import { findDifference, hasSameParts } from "./proof.js";
import { type EditedCopy, type SplitOptions, Splitter } from "./split.js";

/** Edits to the expansion of a chunk, without markers. They are in order, and do not overlap. */
export interface OutputChange extends SplitOptions {
  readonly root: Chunk;
  readonly edits: readonly TextEdit[];
}

/** A place in an output, after its edits. */
export interface EditedPlace<Change> {
  readonly change: Change;
  readonly offset: number;
}

/** Why an edit cannot be carried to the documents. */
export interface Conflict<Change> extends EditedPlace<Change> {
  readonly message: string;
  readonly fix: string;
  /** Where the edit would go. */
  readonly place: Place;
  /** The other copy, which was edited in another way. */
  readonly other?: EditedPlace<Change>;
}

/** A copy of an edited chunk that was not itself edited. `offset` is in the new expansion of `root`. */
export interface OtherCopy {
  readonly root: Chunk;
  readonly chunk: Chunk;
  readonly offset: number;
}

export type EditResult<Change> =
  | { readonly conflicts: readonly Conflict<Change>[] }
  | (EditedProgram & {
      readonly conflicts?: undefined;
      /** The copies that change with the edited ones, under some roots of the new program. */
      otherCopies(roots: readonly Chunk[]): OtherCopy[];
    });

interface Split<Change> {
  readonly change: Change;
  readonly alignment: Alignment;
  readonly root: EditedCopy;
}

interface Proposal<Change> {
  readonly split: Split<Change>;
  readonly copy: EditedCopy;
}

/** The first code in which a copy differs from what it was. */
function firstChange<Change>({ split: { change, alignment }, copy }: Proposal<Change>): EditedPlace<Change> {
  const { older, newer } = alignment;
  let [from, offset] = [copy.old.start, copy.start];
  for (; offset < copy.end && from < copy.old.end && older[from] === newer[offset]; offset++) from++;
  return { change, offset };
}

/** One edited copy for each chunk. Two that differ are a conflict, which is reported for the innermost chunk only. */
function proposalsOf<Change>(
  splits: readonly Split<Change>[],
  conflicts: Conflict<Change>[],
): Map<Chunk, Proposal<Change>> {
  const proposals = new Map<Chunk, Proposal<Change>>();
  function visit(split: Split<Change>, copy: EditedCopy): void {
    const { change, old } = copy;
    if (change === undefined) return;
    const count = conflicts.length;
    for (const child of change.children) visit(split, child);
    const other = proposals.get(old.chunk);
    if (other === undefined) proposals.set(old.chunk, { split, copy });
    else if (other.copy.change?.code !== change.code && conflicts.length === count) {
      const message = `two copies of <<${old.chunk.name}>> were edited in different ways`;
      const fix = "undo one of the edits, or make the two the same";
      conflicts.push({
        ...firstChange({ split, copy }),
        message,
        fix,
        place: old.chunk.header,
        other: firstChange(other),
      });
    }
  }
  for (const split of splits) visit(split, split.root);
  return proposals;
}

function splitOf<Change extends OutputChange>(
  change: Change,
  conflicts: Conflict<Change>[],
  { root: chunk, edits }: OutputChange = change,
): Split<Change> {
  const tree = copyTreeOf(chunk);
  let alignment = new Alignment(tree.text, edits, tree.edges);
  // Every output ends in a line end.
  if (!/(?:^|\n)$/.test(alignment.newer.slice(-1)))
    alignment = new Alignment(
      tree.text,
      [{ start: 0, end: tree.text.length, text: `${alignment.newer}\n` }],
      tree.edges,
    );
  const splitter = new Splitter(alignment, change);
  const root = splitter.split(tree.root, { start: 0, end: Math.max(0, alignment.newer.length - 1) }, "");
  for (const { old, start } of splitter.misaligned) {
    const message = `<<${old.chunk.name}>> is used in the middle of a line, so all its lines must stay aligned with its first line`;
    const fix = "make this edit in the document, or put the reference on a line of its own";
    conflicts.push({ change, offset: start, message, fix, place: old.chunk.graph.pieces.place(old.piece as number) });
  }
  return { change, alignment, root };
}

function unproven<Change>({ change, root }: Split<Change>, offset: number): Conflict<Change> {
  let inner = root;
  for (
    let next: EditedCopy | undefined = root;
    next;
    next = next.change?.children.find(({ start, end }) => start <= offset && offset <= end)
  )
    inner = next;
  const { name, header } = inner.old.chunk;
  const message = `this edit cannot be copied into <<${name}>>, because the document would not reproduce it exactly`;
  return { change, offset, message, fix: "undo this edit, or make it in the document", place: header };
}

/** The ids of some chunks, and of all that refer to them at any depth. */
function withUsers({ graph }: Program, ids: Iterable<number>): Set<number> {
  const users = new Map<number, number[]>();
  for (let id = 0; id < graph.count; id++) {
    for (let piece = graph.firstPiece(id); piece < graph.endPiece(id); piece++) {
      const target = graph.pieces.target(piece);
      if (target !== NO_CHUNK && !users.get(target)?.push(id)) users.set(target, [id]);
    }
  }
  const found = new Set(ids);
  for (const id of found) for (const user of users.get(id) ?? []) found.add(user);
  return found;
}

function unclearMove<Change>(program: Program, { copy, to, offset }: Move<Split<Change>>): Conflict<Change> {
  const { name, header } = program.graph.chunk(copy.chunk.id);
  const message = `the code of <<${name}>> seems to have moved here, but it is not clear where its reference belongs`;
  const fix = "move the code in the document instead, or move the whole chunk first and change it afterwards";
  return { change: to.change, offset, message, fix, place: header };
}

interface Splitting<Change> {
  readonly splits: readonly Split<Change>[];
  readonly conflicts: Conflict<Change>[];
  /** The chunks whose references were moved before the outputs were split. */
  readonly moved: ReadonlyMap<Chunk, PartLines>;
}

/** Where the code of a chunk has moved, its reference is moved first, and what remains is an ordinary edit. */
function splitAll<Change extends OutputChange>(program: Program, changes: readonly Change[]): Splitting<Change> {
  const misaligned: Conflict<Change>[] = [];
  const first = changes.map((change) => splitOf(change, misaligned));
  const moves = findMoves(first);
  if (moves.length === 0) return { splits: first, conflicts: misaligned, moved: new Map() };

  const moved = moveReferences(moves);
  const between = withLines(program, moved).program;
  const roots = hasSameParts(program, between) ? changes.map(({ root }) => between.graph.chunk(root.id)) : [];
  if (roots.length === 0 || roots.some((root) => between.errorsOf(root).length > 0))
    return { splits: [], conflicts: moves.map((move) => unclearMove(program, move)), moved };
  const conflicts: Conflict<Change>[] = [];
  const splits = first.map(({ change, alignment }, index) => {
    const root = roots[index] as Chunk;
    return splitOf(change, conflicts, { root, edits: [editBetween(expand(root).text, alignment.newer)] });
  });
  return { splits, conflicts: [...conflicts, ...findMoves(splits).map((move) => unclearMove(program, move))], moved };
}

/** Carries edits from outputs to their documents, all or none, and proves the result by tangling it. */
export function editsToDocuments<Change extends OutputChange>(
  program: Program,
  changes: readonly Change[],
): EditResult<Change> {
  const { splits, conflicts, moved } = splitAll(program, changes);
  const proposals = proposalsOf(splits, conflicts);
  if (conflicts.length > 0) return { conflicts };

  const lines = new Map(moved);
  for (const [{ id }, { copy }] of proposals) lines.set(program.graph.chunk(id), copy.change?.parts ?? []);
  const result = withLines(program, lines);
  const after = result.program;
  const edited = new Set(result.chunks.map(({ id }) => id));
  const affected = withUsers(program, edited);
  const mayDiffer = ({ old, isRealigned }: EditedCopy): boolean => isRealigned === true || affected.has(old.chunk.id);
  const isWhole = hasSameParts(program, after);
  const trees = new Map<number, CopyTree>();
  const confirmed = new Set<Copy>();
  for (const split of splits) {
    const { name, id, header } = split.change.root;
    // With other parts, ids mean other chunks. The comparison then only serves to find the line that is wrong.
    const root = isWhole
      ? after.graph.chunk(id)
      : after.graph.named(name).find((one) => one.header.document.path === header.document.path);
    const tree = root && after.expandable([root]).length > 0 ? copyTreeOf(root) : undefined;
    const offset = tree ? findDifference(split.alignment.newer, split.root, tree, mayDiffer, confirmed) : 0;
    if (offset !== undefined) conflicts.push(unproven(split, offset));
    if (tree) trees.set(id, tree);
  }
  if (!isWhole && conflicts.length === 0) conflicts.push(unproven(splits[0] as Split<Change>, 0));
  if (conflicts.length > 0) return { conflicts };

  function otherCopies(roots: readonly Chunk[]): OtherCopy[] {
    return after.expandable(roots.filter(({ id }) => affected.has(id))).flatMap((root) => {
      const found: OtherCopy[] = [];
      const visit = (copy: Copy): void => {
        const isMoved = trees.has(root.id) && moved.has(program.graph.chunk(copy.chunk.id));
        if (edited.has(copy.chunk.id) && !confirmed.has(copy) && !isMoved)
          found.push({ root, chunk: copy.chunk, offset: copy.start });
        else if (affected.has(copy.chunk.id)) copy.children.forEach(visit);
      };
      visit((trees.get(root.id) ?? copyTreeOf(root)).root);
      return found;
    });
  }

  return { ...result, otherCopies };
}
