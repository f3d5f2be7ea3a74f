// The lines of a part, as a reader sees them.

import type { Document } from "../../tangle/document.js";
import type { Entry, Segment } from "./cross-references.js";

export interface Line {
  readonly document: Document;
  /** An offset in it. */
  readonly offset: number;
  /** None has a line end. */
  readonly segments: readonly Segment[];
}

export function linesOf({ part: { document }, runs }: Entry): Line[] {
  const { text, lines } = document;
  const made: Line[] = [];
  let segments: Segment[] = [];
  const endLine = (offset: number): void => {
    made.push({ document, offset, segments });
    segments = [];
  };
  for (const run of runs) {
    let done = run[0]?.start ?? 0;
    for (const segment of run) {
      // In Entangled, a reference to a chunk without lines takes its line end with it.
      if (text.slice(done, segment.start).includes("\n")) endLine(done);
      let { start } = segment;
      done = segment.end;
      for (let line = lines.lineAt(start); lines.end(line) < done; line++) {
        segments.push({ start, end: lines.end(line) });
        endLine(start);
        start = lines.start(line + 1);
      }
      segments.push({ ...segment, start });
    }
    endLine(done);
  }
  return made;
}

export function textOf({ document, segments }: Line): string {
  return segments.map(({ start, end, pad = 0 }) => " ".repeat(pad) + document.text.slice(start, end)).join("");
}
