import type { Diagnostic } from "./diagnostic.js";
import type { Document, Range, TextEdit } from "./document.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";
import type { ReferenceRules } from "./references.js";

/** The other tool whose rules a project follows, if any. */
export type Dialect = "entangled" | undefined;

/** What a reader makes of one document. It depends on no other document, so it can be kept while others change. */
export interface Reading {
  readonly document: Document;
  readonly rules: ReferenceRules;
  readonly parts: Parts;
  readonly diagnostics: readonly Diagnostic[];
}

/** All that differs between the kinds of document. `syntaxes.ts` lists them. */
export interface Syntax {
  readonly name: "markdown" | "noweb";
  readonly extensions: readonly string[];
  read(document: Document, dialect: Dialect): Reading;
  /** Like `read`, for an editor: what is half typed should not stop the rest from working. */
  readWhileTyping(document: Document, dialect: Dialect): Reading;
  /** Every block of code, whether or not it is a chunk. */
  codeBlocks(reading: Reading): Range[];
  /** Adds an empty chunk after a part. Undefined if there is no place for one. */
  newChunk(after: Part, name: string, dialect: Dialect): TextEdit | undefined;
  /** Whether a line of code would end the part that it is put in. */
  endsPart(line: string): boolean;
}
