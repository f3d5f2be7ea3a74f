import type { Chunk } from "./chunk.js";
import { type Diagnostic, error } from "./diagnostic.js";
import type { Place } from "./document.js";
import type { Graph } from "./graph.js";
import { MAX_DEPTH, MAX_OUTPUT_SIZE, MIB, REFERENCE_COST } from "./limits.js";
import { LONE_REFERENCE, NEWLINE, NO_CHUNK, TEXT } from "./pieces.js";

/** A diagnostic, and the chunk that cannot be expanded because of it. */
export interface ChunkError {
  readonly chunk: Chunk;
  readonly diagnostic: Diagnostic;
}

export interface UndefinedReference {
  /** The chunk that holds it. */
  readonly chunk: Chunk;
  readonly place: Place;
  readonly isAlone: boolean;
}

const UNSEEN = 0;
const OPEN = 1;
const DONE = 2;
/** The most chunks of a cycle that its message names. */
const SHOWN_CYCLE = 8;

/**
 * Walks the graph without expanding anything. It finds undefined references, cuts cycles so that
 * expansion ends, and works out how large and how deep each chunk's expansion would be.
 */
export class Survey {
  readonly undefinedReferences: UndefinedReference[] = [];
  readonly cycles: ChunkError[] = [];
  readonly #graph: Graph;
  readonly #state: Uint8Array;
  readonly #size: Int32Array;
  readonly #newlines: Int32Array;
  /** For an open chunk, its index in the path being walked. For one that is done, how deep its references nest. */
  readonly #depth: Int32Array;

  constructor(graph: Graph) {
    const length = graph.count;
    this.#graph = graph;
    this.#state = new Uint8Array(length);
    this.#size = new Int32Array(length);
    this.#newlines = new Int32Array(length);
    this.#depth = new Int32Array(length);
  }

  hasVisited(id: number): boolean {
    return this.#state[id] !== UNSEEN;
  }

  /** For a chunk that has been visited. */
  hasSeveralLines(id: number): boolean {
    return (this.#newlines[id] as number) > 0;
  }

  /** Surveys all that `root` reaches. It keeps its own stack, since the depth is not yet known to be safe. */
  visit(root: Chunk): void {
    if (this.hasVisited(root.id)) return;
    const graph = this.#graph;
    const { pieces } = graph;
    const path = [root.id];
    const nextPiece = [graph.firstPiece(root.id)];
    this.#state[root.id] = OPEN;
    while (path.length > 0) {
      const top = path.length - 1;
      const id = path[top] as number;
      const piece = (nextPiece[top] as number)++;
      if (piece === graph.endPiece(id)) {
        this.#measure(id);
        path.pop();
        nextPiece.pop();
      } else if (pieces.isReference(piece)) {
        const target = pieces.target(piece);
        if (target === NO_CHUNK) {
          const isAlone = pieces.kind(piece) === LONE_REFERENCE;
          this.undefinedReferences.push({ chunk: graph.chunk(id), place: pieces.place(piece), isAlone });
        } else if (this.#state[target] === OPEN) {
          this.cycles.push({ chunk: graph.chunk(id), diagnostic: this.#cycleError(piece, path) });
          pieces.cut(piece);
        } else if (this.#state[target] === UNSEEN) {
          this.#state[target] = OPEN;
          this.#depth[target] = path.length;
          path.push(target);
          nextPiece.push(graph.firstPiece(target));
        }
      }
    }
  }

  /** The limits that expanding all of these visited roots would break. */
  checkLimits(roots: readonly Chunk[]): ChunkError[] {
    const fitting = new Set(this.within(roots));
    return roots
      .filter((chunk) => !fitting.has(chunk))
      .map((chunk) => {
        const isTooDeep = (this.#depth[chunk.id] as number) > MAX_DEPTH;
        return { chunk, diagnostic: isTooDeep ? this.#depthError(chunk) : this.#sizeError(chunk) };
      });
  }

  /** The roots that are not too deep, as long as their sizes add up to no more than `maxSize`. */
  within(roots: readonly Chunk[], maxSize = MAX_OUTPUT_SIZE): Chunk[] {
    let total = 0;
    return roots.filter(({ id }) => {
      const size = this.#size[id] as number;
      const fits = (this.#depth[id] as number) <= MAX_DEPTH && total + size <= maxSize;
      if (fits) total += size;
      return fits;
    });
  }

  #measure(chunk: number): void {
    const { pieces } = this.#graph;
    let size = 0;
    let newlines = 0;
    let depth = 0;
    let column = 0;
    for (let piece = this.#graph.firstPiece(chunk), end = this.#graph.endPiece(chunk); piece < end; piece++) {
      const kind = pieces.kind(piece);
      const length = pieces.end(piece) - pieces.start(piece);
      const id = pieces.target(piece);
      if (id !== NO_CHUNK) {
        const inner = this.#newlines[id] as number;
        size += REFERENCE_COST + (this.#size[id] as number) + inner * column;
        newlines += inner;
        depth = Math.max(depth, (this.#depth[id] as number) + 1);
      } else {
        size += length;
      }
      column += length;
      if (kind === NEWLINE) {
        size++;
        newlines++;
        column = 0;
      } else if (kind === TEXT) {
        const source = pieces.source(piece);
        for (let at = source.indexOf("\n"); at !== -1; at = source.indexOf("\n", at + 1)) {
          newlines++;
          column = length - at - 1;
        }
      }
    }
    // Past the limit, how far past is of no interest.
    this.#size[chunk] = Math.min(size, MAX_OUTPUT_SIZE + 1);
    this.#newlines[chunk] = Math.min(newlines, MAX_OUTPUT_SIZE + 1);
    this.#depth[chunk] = depth;
    this.#state[chunk] = DONE;
  }

  #cycleError(piece: number, path: readonly number[]): Diagnostic {
    const { pieces } = this.#graph;
    const from = this.#depth[pieces.target(piece)] as number;
    const names = path.slice(from, from + SHOWN_CYCLE).map((id) => `<<${this.#graph.nameOf(id)}>>`);
    if (path.length - from > SHOWN_CYCLE) names.push("…");
    const fix = "remove one of these references; if this is code and not a reference, write @<< instead of <<";
    return error(`chunk ${names[0]} contains itself: ${names.join(" -> ")} -> ${names[0]}`, pieces.place(piece), {
      fix,
    });
  }

  #depthError(root: Chunk): Diagnostic {
    let step = { piece: 0, target: root };
    for (let level = 0; level <= MAX_DEPTH; level++) {
      const wanted = (this.#depth[step.target.id] as number) - 1;
      step = findReference(step.target, (target) => this.#depth[target.id] === wanted) ?? step;
    }
    const notes = [{ message: "the nesting starts here", place: root.header }];
    return error(`chunks are nested more than ${MAX_DEPTH} levels deep`, this.#graph.pieces.place(step.piece), {
      notes,
    });
  }

  #sizeError(root: Chunk): Diagnostic {
    const isTooLarge = (chunk: Chunk): boolean => (this.#size[chunk.id] as number) > MAX_OUTPUT_SIZE;
    let cause = root;
    for (let next = findReference(root, isTooLarge); next; next = findReference(cause, isTooLarge)) cause = next.target;
    const notes = cause === root ? [] : [{ message: `<<${cause.name}>> alone is over the limit`, place: cause.header }];
    const message = `<<${root.name}>> would take the output past the limit of ${MAX_OUTPUT_SIZE / MIB} MiB`;
    return error(message, root.header, { notes });
  }
}

function findReference(chunk: Chunk, test: (target: Chunk) => boolean): { piece: number; target: Chunk } | undefined {
  for (const reference of chunk.references()) if (test(reference.target)) return reference;
  return undefined;
}
