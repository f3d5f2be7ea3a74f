import type { Place } from "./document.js";
import { type Anchor, type Expansion, type Origin, Spans } from "./mapping/spans.js";
import { TextBuilder } from "./text-builder.js";

/** Builds an expansion from stretches of others and from new text. What is copied keeps its place in the documents. */
export class Splice {
  readonly #text = new TextBuilder();
  readonly #spans = new Spans();
  readonly #anchors: Anchor[] = [];

  copy({ text, spans }: Expansion, start = 0, end = text.length): this {
    const shift = this.#text.length - start;
    for (let span = Math.max(0, spans.lastAtOrBefore(start)); span < spans.count && spans.start(span) < end; span++) {
      const from = Math.max(start, spans.start(span));
      const to = Math.min(end, spans.end(span));
      const offset = spans.offset(span) + from - spans.start(span);
      if (from < to) this.#spans.add(from + shift, to + shift, spans.document(span), offset, spans.use(span));
    }
    this.#text.add(text.slice(start, end));
    return this;
  }

  /** A stretch of a document, as it stands. */
  quote({ document, start, end }: Place): this {
    if (start < end) this.#spans.add(this.#text.length, this.#text.length + end - start, document, start);
    this.#text.add(document.text.slice(start, end));
    return this;
  }

  /** Text of our own. With `origin`, it stands for what the author wrote there. */
  add(text: string, origin?: Origin): this {
    if (origin) this.#anchors.push({ start: this.#text.length, end: this.#text.length + text.length, origin });
    this.#text.add(text);
    return this;
  }

  finish(): Expansion {
    return { text: this.#text.finish(), spans: this.#spans, anchors: this.#anchors };
  }
}
