// How the code that runs a test refers to places in the documents.

import type { Chunk } from "../../../tangle/chunk.js";
import type { Place, Range } from "../../../tangle/document.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import type { Site } from "../../platform/expectations.js";
import { standIn } from "./fragment.js";

/** `range` is in the chunk's expansion, and was written at `place`. */
export function siteOf(
  { header, name }: Chunk,
  { start, end }: Range,
  place: Place,
  isBlock: boolean,
  script?: string,
): Site {
  const { line, column } = place.document.lines.positionAt(place.start);
  const written = `${place.document.path}:${line + 1}:${column + 1}`;
  return { document: script ?? header.document.path, chunk: name, isBlock, start, end, place: written };
}

/** A function that calls another from a place, so that an error made there has that place on its stack, with no name. */
export function callerAt(place: Place): Expansion {
  // V8 infers a name for a function from the code around it, unless it is the last argument of a call.
  return standIn("((f) => f)((f) => f())", place);
}
