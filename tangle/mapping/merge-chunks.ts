// Carries edits from an earlier version of the documents to today's, chunk by chunk. An edit stays with its chunk,
// wherever the documents have moved that chunk or its references since.

import { type Chunk, reachedFrom } from "../chunk.js";
import { mergeTexts } from "../diff/merge.js";
import type { Program } from "../program.js";
import { type EditedProgram, keyOf, linesOfParts, type PartLines, textOf, withLines } from "./part-edits.js";
import { hasSameParts } from "./proof.js";
import type { CodeLine } from "./split.js";

/** Edits that were made to some version of the documents. */
export interface EditedVersion extends Pick<EditedProgram, "program" | "chunks"> {
  readonly base: Program;
}

export type ChunkMerge =
  /** The chunks, each in its own base, whose edits could not be merged. */
  { readonly unmerged: readonly Chunk[] } | (EditedProgram & { readonly unmerged?: undefined });

const PART_BREAK = "\r\n";

function spellingOf(parts: PartLines): string {
  return parts.map(textOf).join(PART_BREAK);
}

/** The reverse of `spellingOf`. */
function partsOf(text: string): PartLines {
  const parts: CodeLine[][] = [[]];
  for (const line of text.split("\n").slice(0, -1)) {
    if (`${line}\n` === PART_BREAK) parts.push([]);
    else parts.at(-1)?.push(line.split("\r").flatMap((item, at) => (at % 2 ? { reference: item } : item || [])));
  }
  return parts;
}

/** Where the edited parts are unchanged on the other side, in whatever order, they are simply replaced. */
function mergeParts(base: string[], ours: string[], theirs: string[]): PartLines | undefined {
  const isOnce = (parts: string[], part: string): boolean => parts.indexOf(part) === parts.lastIndexOf(part);
  const edited = new Map(base.flatMap((part, index) => (part === ours[index] ? [] : [[part, ours[index]] as const])));
  if ([...edited.keys()].every((part) => theirs.includes(part) && isOnce(base, part) && isOnce(theirs, part)))
    return partsOf(theirs.map((part) => edited.get(part) ?? part).join(PART_BREAK));
  const { text, clashes } = mergeTexts(base.join(PART_BREAK), ours.join(PART_BREAK), theirs.join(PART_BREAK));
  return clashes.length === 0 ? partsOf(text) : undefined;
}

/** How often each line that has a word occurs, whatever its indentation. */
function countLines(lines: readonly CodeLine[]): (line: string) => number {
  const counts = new Map<string, number>();
  for (const line of wordLines(lines)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return (line) => counts.get(line) ?? 0;
}

function wordLines(lines: readonly CodeLine[]): string[] {
  return lines.map((line) => keyOf(line).trim()).filter((line) => /\w/.test(line) && !line.includes("\r"));
}

/**
 * Makes a test of whether one chunk is too little to merge on: today's documents have lines in another chunk that this
 * one had, or that the edit adds to it. Its name may then stand for other code, or the edit may be there already.
 */
function spillTest(base: Program, program: Program): (was: PartLines, ours: PartLines, is: PartLines) => boolean {
  const [before, now] = [base, program].map(({ graph }) =>
    countLines(base === program ? [] : graph.select(() => true).flatMap((chunk) => linesOfParts(chunk).flat())),
  ) as [(line: string) => number, (line: string) => number];
  return (was, ours, is) => {
    const [inWas, inOurs, inIs] = [countLines(was.flat()), countLines(ours.flat()), countLines(is.flat())];
    const gainElsewhere = (line: string): number => now(line) - before(line) - (inIs(line) - inWas(line));
    return wordLines([...was.flat(), ...ours.flat()]).some(
      (line) => gainElsewhere(line) > 0 && (inIs(line) < inWas(line) || inOurs(line) > inIs(line)),
    );
  };
}

/** The chunks whose code the edits deleted. */
function deletedBy({ base, program }: EditedVersion): Chunk[] {
  const used = ({ outputs }: Program): Chunk[] => [...reachedFrom(outputs.map(({ chunk }) => chunk))];
  const remaining = new Set(used(program).map(({ id }) => id));
  return used(base).filter(({ id }) => !remaining.has(id));
}

/** Makes the edits of all the versions to `program`, and proves that its documents then have the merged lines. */
export function mergeChunks(program: Program, versions: readonly EditedVersion[]): ChunkMerge {
  const wanted = new Map<Chunk, PartLines>();
  const origins = new Map<Chunk, Chunk>();
  const unmerged: Chunk[] = [];
  const counterpartOf = ({ header, name }: Chunk): Chunk | undefined => program.graph.find(header.document, name);
  for (const version of versions) {
    const spills = spillTest(version.base, program);
    for (const chunk of version.chunks) {
      const now = counterpartOf(chunk);
      const [was, ours] = [linesOfParts(chunk), linesOfParts(version.program.graph.chunk(chunk.id))];
      const merged =
        now && !spills(was, ours, linesOfParts(now))
          ? mergeParts(was.map(textOf), ours.map(textOf), (wanted.get(now) ?? linesOfParts(now)).map(textOf))
          : undefined;
      if (now && merged) {
        wanted.set(now, merged);
        origins.set(now, chunk);
      } else unmerged.push(chunk);
    }
    for (const chunk of deletedBy(version)) {
      const now = counterpartOf(chunk);
      if (now && spellingOf(linesOfParts(now)) !== spellingOf(linesOfParts(chunk))) unmerged.push(chunk);
    }
  }
  if (unmerged.length > 0) return { unmerged };

  const result = withLines(program, wanted);
  const isWhole = hasSameParts(program, result.program);
  const withoutBlanks = (parts: PartLines): string => spellingOf(parts).replace(/(?<=^|\n)[ \t]+\n/g, "\n");
  for (const [chunk, parts] of wanted) {
    const given = isWhole ? result.program.graph.chunk(chunk.id) : undefined;
    const isProven = given && withoutBlanks(linesOfParts(given)) === withoutBlanks(parts);
    if (!isProven) unmerged.push(origins.get(chunk) as Chunk);
  }
  return unmerged.length > 0 ? { unmerged } : result;
}
