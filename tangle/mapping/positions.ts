// Single positions, from an output to the documents and back.

import { type Place, placeOfLine, type Range } from "../document.js";
import type { Origin, Spans, Use } from "./spans.js";

/** Where the character at an output offset was copied from. Undefined if it came from no document. */
export function toDocument(spans: Spans, outputOffset: number): Origin | undefined {
  const span = spans.lastAtOrBefore(outputOffset);
  if (span === -1 || outputOffset >= spans.end(span)) return undefined;
  return { document: spans.document(span), offset: spans.offset(span) + outputOffset - spans.start(span) };
}

/** The innermost use that the character at an output offset was copied for. */
export function useAt(spans: Spans, outputOffset: number): Use | undefined {
  const span = spans.lastAtOrBefore(outputOffset);
  return span !== -1 && outputOffset < spans.end(span) ? spans.use(span) : undefined;
}

/** Every output offset that a document's character was copied to, in order. Empty if there is none. */
export function toOutput(spans: Spans, { document, offset }: Origin): number[] {
  const found: number[] = [];
  for (let span = 0; span < spans.count; span++) {
    const at = spans.start(span) + offset - spans.offset(span);
    if (at >= spans.start(span) && at < spans.end(span) && spans.document(span) === document) found.push(at);
  }
  return found;
}

/** The offsets in an output for a cursor, which stands between two characters and may touch either. One for each use. */
export function cursorToOutput(spans: Spans, { document, offset }: Origin): Map<Use | undefined, number> {
  const found = new Map<Use | undefined, number>();
  if (!spans.documents.includes(document)) return found;
  const atEnds = new Map<Use | undefined, number>();
  for (let span = 0; span < spans.count; span++) {
    const at = spans.start(span) + offset - spans.offset(span);
    if (at < spans.start(span) || at > spans.end(span) || spans.document(span) !== document) continue;
    const into = at < spans.end(span) ? found : atEnds;
    if (!into.has(spans.use(span))) into.set(spans.use(span), at);
  }
  // In a test, code of ours may stand between two neighbours. The cursor stays with the word that it ends.
  const endsWord = /[\p{ID_Continue}$.]/u.test(document.text[offset - 1] ?? "");
  for (const [use, at] of atEnds)
    if (!found.has(use) || (endsWord && at < (found.get(use) as number))) found.set(use, at);
  return found;
}

/** The line of a document that a line of an output, given without its line end, mostly came from. */
export function lineToDocument(spans: Spans, { start, end }: Range): Place | undefined {
  const span = spans.lastAtOrBefore(Math.max(start, end - 1));
  if (span === -1) return undefined;
  const document = spans.document(span);
  const within = Math.min(end, spans.end(span) - 1) - spans.start(span);
  return placeOfLine(document, document.lines.lineAt(spans.offset(span) + within));
}

function isSameUse(a: Use | undefined, b: Use | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return (
    a.reference.start === b.reference.start &&
    a.reference.document === b.reference.document &&
    isSameUse(a.outer, b.outer)
  );
}

/** Where a character of one expansion is in another that has the same copy of its chunk, such as a test's own. */
export function toSameCopy(from: Spans, offset: number, to: Spans): number | undefined {
  const origin = toDocument(from, offset);
  return origin && toOutput(to, origin).find((copy) => isSameUse(useAt(from, offset), useAt(to, copy)));
}
