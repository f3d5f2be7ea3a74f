// Ranges, from an output to the documents and back.

import type { Place, Range } from "../document.js";
import { type Anchor, type Expansion, type Origin, Spans, type Use } from "./spans.js";

/** Where a range of a file was written, and in which copy of its chunk. */
export interface UsedPlace extends Place {
  readonly use?: Use | undefined;
  /** The range is not the author's own text, but code of ours that stands for it. */
  readonly anchor?: Anchor;
}

/** The range starts at its own first character, and goes as far as it stays in that chunk. Undefined if that is not a copy. */
export function rangeToDocument({ spans }: Expansion, start: number, end: number): UsedPlace | undefined {
  const first = spans.lastAtOrBefore(start);
  if (first === -1 || start >= spans.end(first)) return undefined;
  const document = spans.document(first);
  const use = spans.use(first);
  const from = spans.offset(first) + start - spans.start(first);
  let to = from;
  for (let span = first; span < spans.count && spans.start(span) < end; span++) {
    const reaches = spans.offset(span) + Math.min(end, spans.end(span)) - spans.start(span);
    if (spans.use(span) === use && spans.document(span) === document) to = Math.max(to, reaches);
    let inner = spans.use(span);
    while (inner && inner !== use && inner.outer !== use) inner = inner.outer;
    if (inner && inner !== use && inner.reference.document === document) to = Math.max(to, inner.reference.end);
  }
  return { document, start: from, end: to, use };
}

/** Like `rangeToDocument`, for an error. One at a blank, such as the end of the file, goes to the code before it. */
export function errorRangeToDocument(expansion: Expansion, start: number, end: number): UsedPlace | undefined {
  const { text, anchors = [] } = expansion;
  if (/\S/.test(text[start] ?? "")) {
    const anchor = anchors.find((one) => one.start <= start && start < one.end);
    if (anchor === undefined) return rangeToDocument(expansion, start, end);
    const { document, offset } = anchor.origin;
    return { document, start: offset, end: offset, anchor };
  }
  const last = text.slice(0, start).trimEnd().length - 1;
  const before = rangeToDocument(expansion, last, last + 1);
  return before && { ...before, start: before.end };
}

/** For each copy of a place, the first offset in the output that comes from it, or from a reference in it. */
export function firstCopies(spans: Spans, { document, start: offset, end }: Place): number[] {
  const byUse = new Map<Use | undefined, number>();
  for (let span = 0; span < spans.count; span++) {
    const shift = spans.start(span) - spans.offset(span);
    let use = spans.use(span);
    const isOwn = spans.document(span) === document && spans.end(span) - shift >= offset && spans.offset(span) <= end;
    if (isOwn && !byUse.has(use)) byUse.set(use, Math.max(spans.start(span), offset + shift));
    for (; use; use = use.outer) {
      const { reference, outer } = use;
      if (reference.document === document && reference.end > offset && reference.start <= end && !byUse.has(outer))
        byUse.set(outer, spans.start(span));
    }
  }
  return [...byUse.values()];
}

/** A range of an output that is a copy of a document from `offset` on. */
export interface CopiedRange extends Range, Origin {
  readonly use?: Use | undefined;
}

/** The copies that lie within a range of an output, in order, each cut to that range. */
export function* copiesWithin(spans: Spans, start = 0, end = Infinity): Generator<CopiedRange> {
  for (let span = Math.max(0, spans.lastAtOrBefore(start)); span < spans.count && spans.start(span) < end; span++) {
    const [from, to] = [Math.max(start, spans.start(span)), Math.min(end, spans.end(span))];
    const offset = spans.offset(span) + from - spans.start(span);
    if (from < to) yield { start: from, end: to, document: spans.document(span), offset, use: spans.use(span) };
  }
}

/** Adds the spans for a range of an output, once that range has moved to `to` in a new text. */
export function moveSpans(from: Spans, { start, end }: Range, into: Spans, to: number): void {
  for (const copy of copiesWithin(from, start, end))
    into.add(copy.start - start + to, copy.end - start + to, copy.document, copy.offset, copy.use);
}

/** A place as it stands in its document. */
export function quotation({ document, start, end }: Place): Expansion {
  const spans = new Spans();
  if (start < end) spans.add(0, end - start, document, start);
  return { text: document.text.slice(start, end), spans };
}

/** Expansions, and text from no document, one after the other. */
export function concatenate(items: Iterable<Expansion | string>): Expansion {
  const spans = new Spans();
  const anchors: Anchor[] = [];
  let text = "";
  for (const item of items) {
    const shift = text.length;
    text += typeof item === "string" ? item : item.text;
    if (typeof item === "string") continue;
    moveSpans(item.spans, { start: 0, end: item.text.length }, spans, shift);
    for (const anchor of item.anchors ?? [])
      anchors.push({ ...anchor, start: anchor.start + shift, end: anchor.end + shift });
  }
  return { text, spans, anchors };
}
