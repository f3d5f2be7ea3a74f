import type { Document, Place, Range } from "../document.js";
import { grown } from "../table.js";

/** A character of a document. */
export interface Origin {
  readonly document: Document;
  readonly offset: number;
}

/** One expansion of a reference. A chunk that is expanded twice has two uses, and so has each reference in it. */
export interface Use {
  readonly reference: Place;
  /** The use that the reference itself was copied for. Undefined if it stands in the root. */
  readonly outer: Use | undefined;
}

const FIELDS = 4;

/**
 * The one table of positions. Span `i` says that the output from `start(i)` to `end(i)` is a copy of
 * `document(i)` from `offset(i)`. Spans are in output order and never overlap; text between them came
 * from no document. Offsets count UTF-16 code units. A book has a million spans, so they are not objects.
 */
export class Spans {
  /** In order of first use. */
  readonly documents: Document[] = [];
  count = 0;
  #fields = new Int32Array(64 * FIELDS);
  readonly #indexes = new Map<Document, number>();
  #lastIndex = 0;
  readonly #uses = new Map<number, Use>();

  add(start: number, end: number, document: Document, offset: number, use?: Use): void {
    if (use) this.#uses.set(this.count, use);
    const at = this.count++ * FIELDS;
    if (at === this.#fields.length) this.#fields = grown(this.#fields);
    if (this.documents[this.#lastIndex] !== document) {
      this.#lastIndex = this.#indexes.get(document) ?? this.documents.push(document) - 1;
      this.#indexes.set(document, this.#lastIndex);
    }
    const fields = this.#fields;
    fields[at] = start;
    fields[at + 1] = end;
    fields[at + 2] = this.#lastIndex;
    fields[at + 3] = offset;
  }

  start(span: number): number {
    return this.#fields[span * FIELDS] as number;
  }

  end(span: number): number {
    return this.#fields[span * FIELDS + 1] as number;
  }

  /** An index into `documents`. */
  documentIndex(span: number): number {
    return this.#fields[span * FIELDS + 2] as number;
  }

  document(span: number): Document {
    return this.documents[this.documentIndex(span)] as Document;
  }

  offset(span: number): number {
    return this.#fields[span * FIELDS + 3] as number;
  }

  /** The innermost use that a span was copied for. Undefined in the root, and if uses were not traced. */
  use(span: number): Use | undefined {
    return this.#uses.get(span);
  }

  /** The table with a line and a column in place of each offset. With the text, it decides all markers and mappings. */
  positions(): Uint8Array {
    const rows = new Int32Array(this.count * (FIELDS + 1));
    for (let span = 0; span < this.count; span++) {
      const { line, column } = this.document(span).lines.positionAt(this.offset(span));
      rows.set([this.start(span), this.end(span), this.documentIndex(span), line, column], span * (FIELDS + 1));
    }
    return new Uint8Array(rows.buffer);
  }

  /** The last span that starts at or before an output offset, or -1. */
  lastAtOrBefore(outputOffset: number): number {
    let low = -1;
    let high = this.count - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.start(middle) <= outputOffset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** Text that is not a copy, but stands for something that the author wrote, as a call of `test` does for a test's header. */
export interface Anchor extends Range {
  readonly origin: Origin;
  /** It only wraps the author's code, so an error in it is not theirs. */
  readonly isWrapper?: boolean | undefined;
}

/** Generated text, and where it came from. */
export interface Expansion {
  readonly text: string;
  readonly spans: Spans;
  /** In order. Only modules that are served from memory have any. */
  readonly anchors?: readonly Anchor[];
}
