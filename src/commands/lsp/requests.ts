// Requests of our own, which the VS Code extension makes. They are not public, but their answers only grow.
import type { Position, Range } from "vscode-languageserver";

/** Takes a `textDocument`, and gives its tests. An earlier extension makes its own lenses from them. */
export const TESTS_REQUEST = "litmap/tests";

export interface TestPlace {
  readonly name: string;
  readonly range: Range;
}

/** Takes a `textDocument` and a `position`, and gives each copy of that place in the outputs. */
export const TANGLED_REQUEST = "litmap/tangled";

export interface TangledPlace {
  /** From the project's root. */
  readonly path: string;
  readonly text: string;
  readonly position: Position;
}

/** Takes an output's `textDocument`, its `text` and a `position`, and gives the location in a document, or null. */
export const ORIGIN_REQUEST = "litmap/origin";

/** A command of the server's, which has the editor apply the edit that is its argument. */
export const APPLY_COMMAND = "litmap.applyEdit";

// The extension carries these commands out itself. For any other editor, the server does what it can.

/** These take a document's URI and the name of a test. */
export const RUN_COMMAND = "litmap.test.run";
export const DEBUG_COMMAND = "litmap.test.debug";

/** Takes a document's URI and the range of a new chunk's name, for the user to type another. */
export const NAME_COMMAND = "litmap.nameChunk";

/** For `--name` and `--test`. */
export function patternOf(name: string): string {
  return `^${name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`;
}
