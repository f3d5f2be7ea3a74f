import type { Document, Place } from "./document.js";
import { grown } from "./table.js";

/** Code to copy. It may hold line ends. */
export const TEXT = 0;
/** The line end between two parts, or two runs. */
export const NEWLINE = 1;
/** Spaces that a run starts with, as many as `end` says. */
export const PAD = 2;
/** The white space before a lone reference. */
export const INDENT = 3;
/** `<<name>>` with other code on its line. */
export const REFERENCE = 4;
/** `<<name>>` alone on its line. */
export const LONE_REFERENCE = 5;
/** In Entangled, a lone reference to a chunk without lines takes its own line with it. */
export const VANISHING_REFERENCE = 6;

/** The target of a piece that is not a reference, of an undefined one, and of one that would close a cycle. */
export const NO_CHUNK = -1;

const FIELDS = 5;

/**
 * The code of all chunks, split at references: piece `i` is of `kind(i)`, and lies in `document(i)` from
 * `start(i)` to `end(i)`. As objects, the pieces of a book took longer to collect than to tangle.
 */
export class Pieces {
  count = 0;
  readonly #documents: readonly Document[];
  #fields = new Int32Array(64 * FIELDS);

  constructor(documents: readonly Document[]) {
    this.#documents = documents;
  }

  /** `document` is an index into the documents, and `target` a chunk's id. */
  add(kind: number, document: number, start: number, end: number, target = NO_CHUNK): void {
    const at = this.count++ * FIELDS;
    if (at === this.#fields.length) this.#fields = grown(this.#fields);
    const fields = this.#fields;
    fields[at] = kind;
    fields[at + 1] = document;
    fields[at + 2] = start;
    fields[at + 3] = end;
    fields[at + 4] = target;
  }

  kind(piece: number): number {
    return this.#fields[piece * FIELDS] as number;
  }

  document(piece: number): Document {
    return this.#documents[this.#fields[piece * FIELDS + 1] as number] as Document;
  }

  start(piece: number): number {
    return this.#fields[piece * FIELDS + 2] as number;
  }

  end(piece: number): number {
    return this.#fields[piece * FIELDS + 3] as number;
  }

  target(piece: number): number {
    return this.#fields[piece * FIELDS + 4] as number;
  }

  isReference(piece: number): boolean {
    return this.kind(piece) >= REFERENCE;
  }

  /** Makes a reference lead nowhere. */
  cut(piece: number): void {
    this.#fields[piece * FIELDS + 4] = NO_CHUNK;
  }

  /** A piece's own text. A pad's is its spaces. */
  source(piece: number): string {
    if (this.kind(piece) === PAD) return " ".repeat(this.end(piece));
    return this.document(piece).text.slice(this.start(piece), this.end(piece));
  }

  place(piece: number): Place {
    return { document: this.document(piece), start: this.start(piece), end: this.end(piece) };
  }
}
