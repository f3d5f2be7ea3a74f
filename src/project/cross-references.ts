// Cross references: which parts there are, and which use which. Nothing here knows of HTML.

import type { Chunk } from "../../tangle/chunk.js";
import { firstIndex } from "../../tangle/diff/sequences.js";
import type { Document } from "../../tangle/document.js";
import { endOf, type Part } from "../../tangle/part.js";
import { NEWLINE, NO_CHUNK, PAD } from "../../tangle/pieces.js";
import type { Program } from "../../tangle/program.js";
import type { Stage } from "../../tangle/stages/stages.js";
import { Uses } from "../../tangle/uses.js";
import { hashOf } from "../platform/hash.js";
import { append } from "../platform/lists.js";
import type { Project } from "./project.js";

/** A range of a part's own text, without the marks of a list, a quote or an escape. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  /** Spaces that go first. */
  readonly pad?: number;
  /** For a reference: its chunk, or null if it leads nowhere. */
  readonly target?: Chunk | null;
}

/** A part as a reader sees it. */
export interface Entry {
  readonly part: Part;
  /** With its parts in all stages. */
  readonly chunk: Chunk;
  /** The parts of its chunk from one replacement up to the next. Without stages, that is all of them. */
  readonly version: readonly Entry[];
  /** In its version, from 0. */
  readonly index: number;
  /** The stage that it is written in. Undefined in a document without stages. */
  readonly stage: Stage | undefined;
  /** The indexes of the stages that have it: from `from`, and before `to`. */
  readonly from: number;
  readonly to: number;
  /** Made from the name, so edits elsewhere leave it as it is. */
  readonly anchor: string;
  /** Where its code ends. */
  readonly end: number;
  /** Those of each run of lines. */
  readonly runs: readonly (readonly Segment[])[];
}

export function slugOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_]+/gu, "-")
    .replace(/^-|-$/g, "");
}

/** For each part of a chunk, its runs. The pieces of a chunk come in the order of its parts. */
function runsOfParts(chunk: Chunk): Segment[][][] {
  const { graph, id } = chunk;
  const { pieces } = graph;
  let piece = graph.firstPiece(id);
  return chunk.parts.map(({ body }) => {
    const runs: Segment[][] = [];
    for (let run = body; run !== undefined; run = run.next) {
      const segments: Segment[] = [{ start: run.start, end: run.start, pad: run.pad }];
      for (; piece < graph.endPiece(id) && pieces.kind(piece) !== NEWLINE; piece++) {
        if (pieces.kind(piece) === PAD) continue;
        const target = pieces.target(piece) === NO_CHUNK ? null : graph.chunk(pieces.target(piece));
        segments.push({
          start: pieces.start(piece),
          end: pieces.end(piece),
          ...(pieces.isReference(piece) && { target }),
        });
      }
      piece++;
      runs.push(segments.slice());
    }
    // Copies have no spare room, which counts in a large book.
    return runs.slice();
  });
}

/** The chosen documents, and all that share a chunk with one of them at any remove: no reference may lead out of the site. */
export function wovenDocuments({ program, chosen }: Project): Document[] {
  const all = program.readings.map(({ document }) => document);
  if (chosen === undefined) return all;
  const neighbours = new Map<Document, Document[]>();
  for (const chunk of program.fullGraph.select(() => true)) {
    const targets = Array.from(chunk.references(), ({ target }) => target.header);
    for (const { document } of [...chunk.parts, ...targets]) {
      append(neighbours, document, chunk.header.document);
      append(neighbours, chunk.header.document, document);
    }
  }
  const woven = new Set(all.filter(({ path }) => chosen.has(path)));
  for (const document of woven) for (const neighbour of neighbours.get(document) ?? []) woven.add(neighbour);
  return all.filter((document) => woven.has(document));
}

export class CrossReferences {
  /** Those of the woven documents, in order of first definition. */
  readonly chunks: readonly Chunk[];
  readonly #uses = new Uses<number, Entry>();
  readonly #hasStages: boolean;
  readonly #byDocument = new Map<Document, Entry[]>();

  constructor({ fullGraph: graph, stages, timeline }: Program, documents: readonly Document[]) {
    this.#hasStages = stages.length > 0;
    const staged = new Set(stages.map(({ document }) => document));
    const taken = new Map(documents.map((document) => [document, new Set<string>()]));
    this.chunks = graph.select(() => true).filter(({ header }) => taken.has(header.document));
    for (const chunk of this.chunks) {
      const runs = runsOfParts(chunk);
      const stems = new Map<Document, { stem: string; count: number }>();
      let version: Entry[] = [];
      for (const [number, part] of chunk.parts.entries()) {
        const { document } = part;
        const { from, to } = timeline?.lifetimeAt(document, part.start) ?? { from: 0, to: 1 };
        const stage = staged.has(document) ? stages[from] : undefined;
        if (stage && (part.replaces || version.every((earlier) => earlier.to <= from))) version = [];
        const plain = `chunk-${slugOf(chunk.name) || "root"}`;
        const naming = stems.get(document) ?? {
          stem: taken.get(document)?.has(plain) ? `${plain}-${hashOf(chunk.name).slice(0, 6)}` : plain,
          count: 0,
        };
        stems.set(document, naming);
        taken.get(document)?.add(naming.stem);
        const anchor = naming.count++ === 0 ? naming.stem : `${naming.stem}--${naming.count}`;
        const shown = { anchor, end: endOf(part), runs: runs[number] as Segment[][] };
        const entry = { part, chunk, version, index: version.length, stage, from, to, ...shown };
        version.push(entry);
        this.#add(entry);
      }
    }
    for (const entries of this.#byDocument.values()) entries.sort((a, b) => a.part.start - b.part.start);
  }

  /** In all stages, whichever stage the chunk is of. */
  entriesOf({ id }: Chunk): readonly Entry[] {
    return this.#uses.partsOf(id);
  }

  /** The first part of a chunk at the stage of this index, or at the nearest that has it. By default, of its last version. */
  firstOf(chunk: Chunk, stage = Infinity): Entry {
    const entries = this.entriesOf(chunk);
    return (entries.find(({ from, to }) => from < to && stage < to) ?? (entries.at(-1) as Entry)).version[0] as Entry;
  }

  /** The first parts of the version that an entry's own replaces, and of the one that replaces it. */
  versionsAround({ chunk, version }: Entry): { earlier: Entry | undefined; later: Entry | undefined } {
    const firsts =
      version.length === this.entriesOf(chunk).length ? [] : this.entriesOf(chunk).filter(({ index }) => index === 0);
    const at = firsts.indexOf(version[0] as Entry);
    const [earlier, later] = [firsts[at - 1], firsts[at + 1]];
    return { earlier: version[0]?.part.replaces && earlier, later: later?.part.replaces && later };
  }

  /** In the order in which they stand. */
  entriesIn(document: Document): readonly Entry[] {
    return this.#byDocument.get(document) ?? [];
  }

  /** The parts that refer to a chunk. */
  usersOf({ id }: Chunk): readonly Entry[] {
    return this.#uses.usersOf(id);
  }

  /** Those of them that some stage has together with an entry. Of a chunk with several such versions, only the first. */
  usersOfEntry({ chunk, from, to }: Entry): readonly Entry[] {
    if (!this.#hasStages) return this.usersOf(chunk);
    const users = this.usersOf(chunk).filter((user) => user.from < to && from < user.to);
    const versions = new Map(users.toReversed().map((user) => [user.chunk, user.version]));
    return users.filter((user) => versions.get(user.chunk) === user.version);
  }

  /** The part whose header or code has this offset. */
  entryAt(document: Document, offset: number): Entry | undefined {
    const entries = this.entriesIn(document);
    const entry = entries[firstIndex(entries.length, (at) => (entries[at] as Entry).end >= offset)];
    return entry && entry.part.start <= offset ? entry : undefined;
  }

  #add(entry: Entry): void {
    this.#uses.addPart(entry.chunk.id, entry);
    append(this.#byDocument, entry.part.document, entry);
    for (const { target } of entry.runs.flat()) if (target) this.#uses.addUse(target.id, entry);
  }
}
