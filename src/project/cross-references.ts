// Cross references: which parts there are, and which use which. Nothing here knows of HTML.

import type { Chunk } from "../../tangle/chunk.js";
import { firstIndex } from "../../tangle/diff/sequences.js";
import type { Document } from "../../tangle/document.js";
import type { Graph } from "../../tangle/graph.js";
import { endOf, type Part } from "../../tangle/part.js";
import { NEWLINE, NO_CHUNK, PAD } from "../../tangle/pieces.js";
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
  readonly chunk: Chunk;
  /** Among its chunk's parts, from 0. */
  readonly index: number;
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
  for (const chunk of program.graph.select(() => true)) {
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
  readonly #uses = new Uses<Chunk, Entry>();
  readonly #byDocument = new Map<Document, Entry[]>();

  constructor(graph: Graph, documents: readonly Document[]) {
    const taken = new Map(documents.map((document) => [document, new Set<string>()]));
    this.chunks = graph.select(() => true).filter(({ header }) => taken.has(header.document));
    for (const chunk of this.chunks) {
      const runs = runsOfParts(chunk);
      const stems = new Map<Document, { stem: string; count: number }>();
      for (const [index, part] of chunk.parts.entries()) {
        const { document } = part;
        const plain = `chunk-${slugOf(chunk.name) || "root"}`;
        const naming = stems.get(document) ?? {
          stem: taken.get(document)?.has(plain) ? `${plain}-${hashOf(chunk.name).slice(0, 6)}` : plain,
          count: 0,
        };
        stems.set(document, naming);
        taken.get(document)?.add(naming.stem);
        const anchor = naming.count++ === 0 ? naming.stem : `${naming.stem}--${naming.count}`;
        this.#add({ part, chunk, index, anchor, end: endOf(part), runs: runs[index] as Segment[][] });
      }
    }
    for (const entries of this.#byDocument.values()) entries.sort((a, b) => a.part.start - b.part.start);
  }

  entriesOf(chunk: Chunk): readonly Entry[] {
    return this.#uses.partsOf(chunk);
  }

  /** In the order in which they stand. */
  entriesIn(document: Document): readonly Entry[] {
    return this.#byDocument.get(document) ?? [];
  }

  /** The parts that refer to a chunk. */
  usersOf(chunk: Chunk): readonly Entry[] {
    return this.#uses.usersOf(chunk);
  }

  /** The part whose header or code has this offset. */
  entryAt(document: Document, offset: number): Entry | undefined {
    const entries = this.entriesIn(document);
    const entry = entries[firstIndex(entries.length, (at) => (entries[at] as Entry).end >= offset)];
    return entry && entry.part.start <= offset ? entry : undefined;
  }

  #add(entry: Entry): void {
    this.#uses.addPart(entry.chunk, entry);
    append(this.#byDocument, entry.part.document, entry);
    for (const { target } of entry.runs.flat()) if (target) this.#uses.addUse(target, entry);
  }
}
