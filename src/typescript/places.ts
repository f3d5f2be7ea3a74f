import path from "node:path";
import type ts from "typescript";
import { Document, type Place } from "../../tangle/document.js";
import type { Expansion, Use } from "../../tangle/mapping/spans.js";

/** Where a stretch of a file was written, and in which copy of its chunk. */
export interface Written extends Place {
  readonly use?: Use | undefined;
  /** The stretch is not the author's own text, but code of ours that stands for it. */
  readonly standIn?: string;
}

/** The stretch starts at its own first character, and goes as far as it stays in that chunk. Undefined if that is no copy. */
export function copiedFrom({ spans }: Expansion, start: number, end: number): Written | undefined {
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

/** Like `copiedFrom`, for a fault. One at a blank, such as the end of the file, goes to the code before it. */
export function writtenAt(expansion: Expansion, start: number, end: number): Written | undefined {
  const { text, anchors = [] } = expansion;
  if (/\S/.test(text[start] ?? "")) {
    const anchor = anchors.find((one) => one.start <= start && start < one.end);
    if (anchor === undefined) return copiedFrom(expansion, start, end);
    const { document, offset } = anchor.origin;
    return { document, start: offset, end: offset, standIn: text.slice(anchor.start, anchor.end) };
  }
  const last = text.slice(0, start).trimEnd().length - 1;
  const before = copiedFrom(expansion, last, last + 1);
  return before && { ...before, start: before.end };
}

const documents = new WeakMap<ts.SourceFile, Document>();

/** A plain file is its own document. */
export function documentOf(source: ts.SourceFile): Document {
  if (!documents.has(source)) documents.set(source, new Document(path.resolve(source.fileName), source.text));
  return documents.get(source) as Document;
}
