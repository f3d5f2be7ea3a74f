import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Document, Place } from "../../tangle/document.js";
import type { Content } from "../platform/files.js";
import type { Records } from "./state.js";

/** One change to one file. */
export interface Step {
  /** With links followed. */
  readonly file: string;
  /** Undefined to remove the file. */
  readonly content: Content | undefined;
  readonly mode?: number | undefined;
  /** What the file held when the plan was made. */
  readonly before: Buffer | undefined;
  /** What asks for the change. */
  readonly place: Place;
  /** The code stays the same: only Entangled's annotations go, or a mode that git does not keep changes. */
  readonly isCosmetic?: boolean;
  /** It discards an edit or deletes an output, so it is logged for `undo`. */
  readonly isPrecious?: boolean;
  /** The new content cannot be generated again, so it is flushed to the disk. */
  readonly isSource?: boolean;
  /** The key of the record of this file, or of the output whose map it is. */
  readonly key?: string | undefined;
  readonly isMap?: boolean | undefined;
}

export interface Plan {
  readonly root: string;
  readonly outDir: string;
  readonly steps: Step[];
  /** The state to store. */
  readonly records: Records;
  /** Only for outputs, of which copies are kept: the code that their newest hashes stand for, where that may be new. */
  copies?: Map<string, Content>;
  /** The keys of the records to drop once the steps are done. */
  readonly forgotten: string[];
  /** If there is any, no step may be taken. */
  readonly refusals: Diagnostic[];
  readonly warnings: Diagnostic[];
  /** What the new content was made from. */
  readonly documents: Document[];
  /** Only for the project's own outputs: the documents with chunks, of which copies are kept, and whether that is all. */
  sources?: { readonly documents: readonly Document[]; readonly isAll: boolean };
}
