// The edit engine, for a formatter: it takes what can be carried to the chunks, and leaves the rest.

import type { Chunk } from "../chunk.js";
import { type Hunk, hunksBetween } from "../diff/sequences.js";
import type { Part } from "../part.js";
import type { Program } from "../program.js";
import { type Copy, copyTreeOf } from "./copies.js";
import { alignFormatted } from "./kept-breaks.js";
import { keyOf, linesOfParts, textOf, withLines } from "./part-edits.js";
import { hasSameParts } from "./proof.js";
import { type CodeLine, type EditedCopy, Splitter } from "./split.js";

/** New lines for some of the lines of one part. */
export interface LineChange {
  readonly chunk: Chunk;
  /** An index into the chunk's parts. */
  readonly part: number;
  /** The index of the first line that is replaced. */
  readonly start: number;
  readonly was: readonly CodeLine[];
  readonly is: readonly CodeLine[];
}

/** The same for a line before and after formatting, unless it was broken or joined. */
function likenessOf(line: CodeLine): string {
  const text = keyOf(line);
  return /\S/.test(text) ? text.replace(/[ \t;,()'"]/g, "") : " ";
}

/** As small as they can be made: a line that is still one line is a change of its own. */
function changesOfPart(chunk: Chunk, part: number, was: CodeLine[], is: CodeLine[]): LineChange[] {
  const last: Hunk = { oldStart: was.length, oldEnd: was.length, newStart: is.length, newEnd: is.length };
  const changes: LineChange[] = [];
  let [from, to] = [0, 0];
  const take = (oldEnd: number, newEnd: number): void => {
    const change = { chunk, part, start: from, was: was.slice(from, oldEnd), is: is.slice(to, newEnd) };
    if (textOf(change.was) !== textOf(change.is)) changes.push(change);
    [from, to] = [oldEnd, newEnd];
  };
  for (const { oldStart, oldEnd, newEnd } of [...hunksBetween(was.map(likenessOf), is.map(likenessOf)), last]) {
    while (from < oldStart) take(from + 1, to + 1);
    take(oldEnd, newEnd);
  }
  return changes;
}

function codeIn(lines: readonly CodeLine[]): string {
  return lines
    .flat()
    .filter((item) => typeof item === "string")
    .join("\n");
}

function referencesIn(lines: readonly CodeLine[]): string {
  return lines
    .flat()
    .flatMap((item) => (typeof item === "string" ? [] : item.reference))
    .join();
}

/** What a part must keep, or else code has moved across its edge: its names, and the brackets that it leaves open. */
const INVARIANTS: readonly ((code: string) => string)[] = [
  (code) => (code.toLowerCase().match(/(?<![\w.])[\p{L}$_][\p{L}\w$]*/gu) ?? []).sort().join(),
  (code) =>
    ["()", "[]", "{}"].map(([open = "", close = ""]) => code.split(open).length - code.split(close).length).join(),
];

function withinEdges(changes: readonly LineChange[]): LineChange[] {
  let kept = changes.filter(({ was, is }) => referencesIn(was) === referencesIn(is));
  for (const measure of INVARIANTS) {
    const holds = (some: readonly LineChange[]): boolean =>
      measure(codeIn(some.flatMap(({ was }) => was))) === measure(codeIn(some.flatMap(({ is }) => is)));
    if (!holds(kept)) kept = kept.filter((change) => holds([change]));
  }
  return kept;
}

/**
 * The changes to some parts that bring roots nearer to their formatted texts. Each is asked for by every copy of its
 * chunk under these roots. Any of them may be made without the others, so the caller must check what the result means.
 */
export function formattingChanges(
  formatted: ReadonlyMap<Chunk, string>,
  mayChange: (part: Part) => boolean,
): LineChange[] {
  const agreed = new Map<Chunk, LineChange[]>();
  const idOf = ({ part, start, was, is }: LineChange): string => `${part} ${start} ${was.length} ${textOf(is)}`;

  function visit(old: Copy, edited: EditedCopy | undefined): void {
    const { chunk } = old;
    const change = edited?.change;
    const own = (change ? linesOfParts(chunk) : []).flatMap((was, part) =>
      mayChange(chunk.parts[part] as Part) ? changesOfPart(chunk, part, was, change?.parts[part] ?? []) : [],
    );
    const ids = new Set(own.map(idOf));
    agreed.set(chunk, agreed.get(chunk)?.filter((one) => ids.has(idOf(one))) ?? own);
    const children = new Map(change?.children.map((child) => [child.old, child]));
    for (const child of old.children) visit(child, children.get(child));
  }

  for (const [root, text] of formatted) {
    const tree = copyTreeOf(root);
    const alignment = text === tree.text || !/\S/.test(text) ? undefined : alignFormatted(tree, text);
    const range = alignment && { start: 0, end: alignment.newer.length - 1 };
    visit(tree.root, range && new Splitter(alignment, { hangs: true }).split(tree.root, range, ""));
  }
  return [...agreed].flatMap(([{ parts }, changes]) =>
    parts.flatMap((_, index) => withinEdges(changes.filter(({ part }) => part === index))),
  );
}

/** The program after some changes, in their order. Undefined if more than code would change. */
export function withChanges(program: Program, changes: readonly LineChange[]): Program | undefined {
  const partsByChunk = new Map<Chunk, CodeLine[][]>();
  for (const { chunk, part, start, was, is } of changes.toReversed()) {
    const parts = partsByChunk.get(chunk) ?? linesOfParts(chunk);
    const lines = parts[part] ?? [];
    parts[part] = lines.slice(0, start).concat(is, lines.slice(start + was.length));
    partsByChunk.set(chunk, parts);
  }
  const after = withLines(program, partsByChunk).program;
  return hasSameParts(program, after) ? after : undefined;
}
