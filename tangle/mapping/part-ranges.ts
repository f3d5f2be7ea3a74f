import { type Chunk, reachedFrom } from "../chunk.js";
import type { Place } from "../document.js";
import { endOf } from "../part.js";
import { rangeToDocument } from "./ranges.js";
import type { Expansion } from "./spans.js";

/**
 * Maps ranges of an expansion of `roots` as `rangeToDocument` does, but ends each with the part that it starts in.
 * So a place never encloses prose, or the code of another chunk.
 */
export function rangesInParts(
  expansion: Expansion,
  roots: readonly Chunk[],
): (start: number, end: number) => Place | undefined {
  const parts = [...new Set([...roots, ...reachedFrom(roots)])]
    .flatMap((chunk) => chunk.parts)
    .map((part) => ({ document: part.document, start: part.start, end: endOf(part) }));
  return (start, end) => {
    const place = rangeToDocument(expansion, start, end);
    if (place === undefined) return undefined;
    const { document } = place;
    const part = parts.find((one) => one.document === document && one.start <= place.start && place.start <= one.end);
    return { document, start: place.start, end: Math.min(place.end, part?.end ?? place.end) };
  };
}
