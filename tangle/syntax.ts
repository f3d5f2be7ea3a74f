import type { Diagnostic } from "./diagnostic.js";
import type { Document, Place, Range, TextEdit } from "./document.js";
import type { LineItem } from "./escapes.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";
import type { ReferenceRules } from "./references.js";

/** The other tool whose rules a project follows, if any. */
export type Dialect = "entangled" | undefined;

/** A comment that starts a stage. */
export interface StageMarker extends Place {
  readonly name: string | undefined;
}

/** What a reader makes of one document. It depends on no other document, so it can be kept while others change. */
export interface Reading {
  readonly document: Document;
  readonly rules: ReferenceRules;
  readonly parts: Parts;
  readonly markers?: readonly StageMarker[];
  readonly diagnostics: readonly Diagnostic[];
}

/** All that differs between the kinds of document. `syntaxes.ts` lists them. */
export interface Syntax {
  readonly name: "markdown" | "noweb";
  readonly extensions: readonly string[];
  /** Files that other tools own. They are documents only when they are asked for by name or by extension. */
  readonly otherExtensions: readonly string[];
  read(document: Document, dialect: Dialect): Reading;
  /** Like `read`, for an editor: what is half typed should not stop the rest from working. */
  readWhileTyping(document: Document, dialect: Dialect): Reading;
  /** Every block of code, whether or not it is a chunk. */
  codeBlocks(reading: Reading): Range[];
  /** Adds a chunk after a part, with lines that are spelled for this syntax. Undefined if there is no place for one. */
  newChunk(after: Part, name: string, dialect: Dialect, code?: readonly string[]): TextEdit | undefined;
  /** The text that goes before one of a part's lines to end the part there, and start the next of its chunk. */
  breakIn(part: Part): string;
  /** Where a part's block ends, with the line that closes it if that holds nothing else. */
  blockEnd(part: Part): number;
  /** A line of code as it must be written, so that only its references are read as such. */
  spellLine(items: readonly LineItem[], rules: ReferenceRules, isName: (name: string) => boolean): string;
  /** The edits that keep some new lines from ending a part. `after` is the number of the line after its code. */
  makeRoom(part: Part, after: number, lines: readonly string[]): TextEdit[];
}
