import { type Chunk, reachedFrom } from "../chunk.js";
import type { Place } from "../document.js";
import { endOf } from "../part.js";
import { copiesWithin } from "./ranges.js";
import type { Expansion } from "./spans.js";

/**
 * Maps ranges of an expansion of `roots` to the documents. Each keeps to the part that it starts in, so a place never
 * encloses prose, or the code of another chunk. Undefined for a range that has no copied text.
 */
export function rangesInParts(
  { spans }: Expansion,
  roots: readonly Chunk[],
): (start: number, end: number) => Place | undefined {
  const parts = [...new Set([...roots, ...reachedFrom(roots)])]
    .flatMap((chunk) => chunk.parts)
    .map((part) => ({ document: part.document, start: part.start, end: endOf(part) }));
  return (start, end) => {
    const [first, ...others] = copiesWithin(spans, start, end);
    if (first === undefined) return undefined;
    const { document, offset } = first;
    const part = parts.find((one) => one.document === document && one.start <= offset && offset <= one.end);
    let reaches = offset + first.end - first.start;
    for (const copy of others)
      if (copy.document === document && copy.offset <= (part?.end ?? -1))
        reaches = Math.max(reaches, copy.offset + copy.end - copy.start);
    return { document, start: offset, end: Math.min(reaches, part?.end ?? reaches) };
  };
}
