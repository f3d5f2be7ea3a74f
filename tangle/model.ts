import type { Diagnostic } from "./diagnostic.js";
import type { Document, Format, Place } from "./document.js";

/** One or more whole lines of code that lie together in a document, without the last one's line end. */
export interface Run {
  readonly start: number;
  readonly end: number;
  /** Spaces that go first: what is left of a tab of which a Markdown list or quote took some columns. */
  readonly pad: number;
}

/** A path that a part asks to be written to, and where it says so. */
export interface FileClaim extends Place {
  readonly path: string;
}

/** One definition of a chunk. As a place, it is the header. */
export interface Part extends Place {
  readonly name: string;
  readonly body: readonly Run[];
  /** Named by `<<name>>=`, so that the name is a file's if nothing refers to it. */
  readonly hasNowebHeader: boolean;
  readonly language?: string | undefined;
  readonly file?: FileClaim | undefined;
  readonly mode?: number | undefined;
}

/** What a reader makes of one document. It depends on no other document, so it can be kept while others change. */
export interface Reading {
  readonly document: Document;
  readonly format: Format;
  readonly parts: readonly Part[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Code to copy. It may hold line ends. */
export interface Text extends Place {
  readonly kind: "text";
}

/** As a place, it is `<<name>>` with its brackets. */
export interface Reference extends Place {
  readonly kind: "reference";
  readonly name: string;
  /** Undefined when the name is not defined, or when following it would close a cycle. */
  target: Chunk | undefined;
  /** For a reference alone on its line, the white space before it, which is then not a piece of text. */
  readonly indent: string | undefined;
}

export type Piece = Text | Reference | { readonly kind: "newline" } | { readonly kind: "pad"; readonly width: number };

/** All the parts of one name. */
export interface Chunk {
  /** Its index in `Graph.chunks`. */
  readonly id: number;
  readonly name: string;
  readonly parts: [Part, ...Part[]];
  /** The parts' code, joined, without a final newline. */
  readonly pieces: Piece[];
  isReferenced: boolean;
}

/** A chunk that is written to a file. */
export interface Output {
  /** Relative, normalised, with forward slashes. */
  readonly path: string;
  readonly chunk: Chunk;
  readonly place: Place;
  readonly mode: number | undefined;
}

/** The root that noweb runs by default. It is no output. */
export const DEFAULT_ROOT = "*";

export const TEST_PREFIX = "test: ";
export const TEST_SETUP = "test setup";

export function isTest({ name }: Chunk): boolean {
  return name.startsWith(TEST_PREFIX) || name === TEST_SETUP;
}

/** True when no part has a line, not even a blank one. */
export function hasNoLines(chunk: Chunk): boolean {
  return chunk.parts.every((part) => part.body.length === 0);
}
