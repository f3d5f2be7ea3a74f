import type { Part } from "./part.js";
import { NO_CHUNK, type Pieces } from "./pieces.js";

/** What a chunk needs of the graph that made it. */
export interface ChunkStore {
  readonly pieces: Pieces;
  chunk(id: number): Chunk;
  /** A chunk's code is the pieces from here up to `endPiece`: its parts, joined, without a final newline. */
  firstPiece(id: number): number;
  endPiece(id: number): number;
  isReferenced(id: number): boolean;
  /** False when no part has a line, not even a blank one. */
  hasLines(id: number): boolean;
}

/** All the parts of one name. A graph makes one of these when it is asked for, and then always gives the same. */
export class Chunk {
  readonly graph: ChunkStore;
  readonly id: number;
  /** Empty only at a stage that does not have the chunk. A reference to it then expands to nothing. */
  readonly parts: readonly Part[];
  /** At a stage: the parts that come before those in use, or all of them if none is in use. */
  readonly replaced: readonly Part[];

  constructor(graph: ChunkStore, id: number, parts: readonly Part[], replaced: readonly Part[]) {
    this.graph = graph;
    this.id = id;
    this.parts = parts;
    this.replaced = replaced;
  }

  /** Its first part. */
  get header(): Part {
    return this.parts[0] ?? (this.replaced[0] as Part);
  }

  get name(): string {
    return this.header.name;
  }

  get isReferenced(): boolean {
    return this.graph.isReferenced(this.id);
  }

  /** Its references that lead somewhere, in order. */
  *references(): Generator<{ piece: number; target: Chunk }> {
    const { graph, id } = this;
    for (let piece = graph.firstPiece(id); piece < graph.endPiece(id); piece++) {
      const target = graph.pieces.target(piece);
      if (target !== NO_CHUNK) yield { piece, target: graph.chunk(target) };
    }
  }
}

/** The given chunks and all that they refer to, at any depth. */
export function reachedFrom(roots: Iterable<Chunk>): Set<Chunk> {
  const reached = new Set(roots);
  for (const chunk of reached) for (const { target } of chunk.references()) reached.add(target);
  return reached;
}
