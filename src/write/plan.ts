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
  /** The code stays the same: only line ends or Entangled's annotations go. */
  readonly isCosmetic?: boolean;
}

export interface Plan {
  readonly root: string;
  readonly outDir: string;
  readonly steps: Step[];
  /** The state to store, and the code that its newest hashes stand for, unless that is stored already. */
  readonly records: Records;
  readonly copies: Map<string, Content | undefined>;
  /** The keys of the records to drop once the steps are done. */
  readonly forgotten: string[];
  /** If there is any, no step may be taken. */
  readonly refusals: Diagnostic[];
  /** What the new content was made from. */
  readonly documents: Document[];
}
