import { type Diagnostic, error } from "./diagnostic.js";
import { MAX_DEPTH, MAX_OUTPUT_SIZE, MIB, REFERENCE_COST } from "./limits.js";
import type { Chunk, Reference } from "./model.js";

/** A diagnostic, and the chunk that cannot be expanded because of it. */
export interface Fault {
  readonly chunk: Chunk;
  readonly diagnostic: Diagnostic;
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
  readonly undefinedReferences: { readonly chunk: Chunk; readonly reference: Reference }[] = [];
  readonly cycles: Fault[] = [];
  readonly #state: Uint8Array;
  readonly #size: Float64Array;
  readonly #newlines: Float64Array;
  readonly #depth: Int32Array;
  /** For an open chunk, its index in the path being walked. */
  readonly #level: Int32Array;

  constructor(chunkCount: number) {
    this.#state = new Uint8Array(chunkCount);
    this.#size = new Float64Array(chunkCount);
    this.#newlines = new Float64Array(chunkCount);
    this.#depth = new Int32Array(chunkCount);
    this.#level = new Int32Array(chunkCount);
  }

  hasVisited(chunk: Chunk): boolean {
    return this.#state[chunk.id] !== UNSEEN;
  }

  /** Surveys all that `root` reaches. It keeps its own stack, since the depth is not yet known to be safe. */
  visit(root: Chunk): void {
    if (this.hasVisited(root)) return;
    const path = [root];
    const nextPiece = [0];
    this.#state[root.id] = OPEN;
    while (path.length > 0) {
      const top = path.length - 1;
      const chunk = path[top] as Chunk;
      const piece = chunk.pieces[(nextPiece[top] as number)++];
      if (piece === undefined) {
        this.#measure(chunk);
        path.pop();
        nextPiece.pop();
      } else if (piece.kind === "reference") {
        const { target } = piece;
        if (target === undefined) {
          this.undefinedReferences.push({ chunk, reference: piece });
        } else if (this.#state[target.id] === OPEN) {
          this.cycles.push({ chunk, diagnostic: cycleError(piece, path, this.#level[target.id] as number) });
          piece.target = undefined;
        } else if (this.#state[target.id] === UNSEEN) {
          this.#state[target.id] = OPEN;
          this.#level[target.id] = path.length;
          path.push(target);
          nextPiece.push(0);
        }
      }
    }
  }

  /** The limits that expanding all of these visited roots would break. */
  checkLimits(roots: readonly Chunk[]): Fault[] {
    const faults: Fault[] = [];
    let total = 0;
    for (const chunk of roots) {
      const size = this.#size[chunk.id] as number;
      if ((this.#depth[chunk.id] as number) > MAX_DEPTH) faults.push({ chunk, diagnostic: this.#depthError(chunk) });
      else if (total + size > MAX_OUTPUT_SIZE) faults.push({ chunk, diagnostic: this.#sizeError(chunk) });
      else total += size;
    }
    return faults;
  }

  #measure(chunk: Chunk): void {
    let size = 0;
    let newlines = 0;
    let depth = 0;
    let column = 0;
    for (const piece of chunk.pieces) {
      if (piece.kind === "text") {
        const code = piece.document.text.slice(piece.start, piece.end);
        size += code.length;
        column += code.length;
        for (let at = code.indexOf("\n"); at !== -1; at = code.indexOf("\n", at + 1)) {
          newlines++;
          column = code.length - at - 1;
        }
      } else if (piece.kind === "newline") {
        size++;
        newlines++;
        column = 0;
      } else if (piece.kind === "pad") {
        size += piece.width;
        column += piece.width;
      } else {
        const indent = piece.indent?.length ?? 0;
        if (piece.target) {
          const { id } = piece.target;
          const inner = this.#newlines[id] as number;
          size += REFERENCE_COST + indent + (this.#size[id] as number) + inner * (column + indent);
          newlines += inner;
          depth = Math.max(depth, (this.#depth[id] as number) + 1);
        }
        column += piece.end - piece.start;
      }
    }
    // Capped, because Infinity times a column of 0 is NaN, which passes every limit.
    this.#size[chunk.id] = Math.min(size, Number.MAX_SAFE_INTEGER);
    this.#newlines[chunk.id] = Math.min(newlines, Number.MAX_SAFE_INTEGER);
    this.#depth[chunk.id] = depth;
    this.#state[chunk.id] = DONE;
  }

  #depthError(root: Chunk): Diagnostic {
    let chunk = root;
    for (let level = 1; ; level++) {
      const wanted = (this.#depth[chunk.id] as number) - 1;
      const reference = findReference(chunk, (target) => this.#depth[target.id] === wanted) as Reference;
      if (level > MAX_DEPTH) {
        const notes = [{ message: "the nesting starts here", place: root.parts[0] }];
        return error(`chunks are nested more than ${MAX_DEPTH} levels deep`, reference, { notes });
      }
      chunk = reference.target as Chunk;
    }
  }

  #sizeError(root: Chunk): Diagnostic {
    const isTooLarge = (chunk: Chunk): boolean => (this.#size[chunk.id] as number) > MAX_OUTPUT_SIZE;
    let cause = root;
    for (let next = findReference(root, isTooLarge); next?.target; next = findReference(cause, isTooLarge)) {
      cause = next.target;
    }
    const notes =
      cause === root ? [] : [{ message: `<<${cause.name}>> alone is over the limit`, place: cause.parts[0] }];
    const message = `<<${root.name}>> would take the output past the limit of ${MAX_OUTPUT_SIZE / MIB} MiB`;
    return error(message, root.parts[0], { notes });
  }
}

function findReference(chunk: Chunk, test: (target: Chunk) => boolean): Reference | undefined {
  return chunk.pieces.find(
    (piece): piece is Reference => piece.kind === "reference" && !!piece.target && test(piece.target),
  );
}

function cycleError(reference: Reference, path: readonly Chunk[], from: number): Diagnostic {
  const names = path.slice(from, from + SHOWN_CYCLE).map((chunk) => `<<${chunk.name}>>`);
  if (path.length - from > SHOWN_CYCLE) names.push("…");
  return error(
    `chunk <<${reference.name}>> contains itself: ${names.join(" -> ")} -> <<${reference.name}>>`,
    reference,
    {
      fix: "to keep the brackets as code, write @<<",
    },
  );
}
