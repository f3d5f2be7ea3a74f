import MagicString from "magic-string";
import type { Place, Range } from "../../../tangle/document.js";
import { Lines } from "../../../tangle/lines.js";
import { toDocument } from "../../../tangle/mapping/positions.js";
import { concatenate, moveSpans } from "../../../tangle/mapping/ranges.js";
import { type Anchor, type Expansion, Spans } from "../../../tangle/mapping/spans.js";

/** Edits some code with magic-string. What is kept still maps to the documents. */
export class Fragment {
  readonly code: MagicString;
  readonly #spans: Spans;
  /** By the offset of the code that follows it. */
  readonly #insertions = new Map<number, Expansion>();

  constructor({ text, spans }: Expansion) {
    // magic-string maps every character but LF, and a cursor on an empty line needs that one. Code holds no CR.
    this.code = new MagicString(text.replaceAll("\n", "\r"));
    this.#spans = spans;
  }

  /** Adds text before some code, and before what was added there earlier. That code must not be removed. */
  insert(offset: number, ...items: (Expansion | string)[]): void {
    const added = concatenate(items);
    this.code.prependRight(offset, added.text);
    this.#insertions.set(offset, concatenate([added, this.#insertions.get(offset) ?? ""]));
  }

  /** Adds our own text before some code, to stand for the author's code at `original`. */
  insertStandIn(offset: number, text: string, original = offset): void {
    const origin = toDocument(this.#spans, original);
    this.insert(offset, origin ? standIn(text, { document: origin.document, start: origin.offset }) : text);
  }

  finish(): Expansion {
    const text = this.code.toString();
    const lines = Lines.of(text);
    const runs: { spans: Spans; start: number; end: number; to: number }[] = [];
    const anchors: Anchor[] = [];
    for (const [line, segments] of this.code.generateDecodedMap({ hires: true }).mappings.entries()) {
      for (const [column, , , from = 0] of segments) {
        const to = lines.start(line) + column;
        const added = this.#insertions.get(from);
        if (added) {
          const shift = to - added.text.length;
          runs.push({ spans: added.spans, start: 0, end: added.text.length, to: shift });
          for (const one of added.anchors ?? [])
            anchors.push({ ...one, start: one.start + shift, end: one.end + shift });
        }
        const last = runs.at(-1);
        if (!added && last?.end === from && last.to - last.start === to - from) last.end++;
        else runs.push({ spans: this.#spans, start: from, end: from + 1, to });
      }
    }
    const spans = new Spans();
    for (const run of runs) moveSpans(run.spans, run, spans, run.to);
    return { text: text.replaceAll("\r", "\n"), spans, anchors };
  }
}

/** A range of an expansion, which still maps to the documents. */
export function excerpt(expansion: Expansion, range: Range): Expansion {
  const spans = new Spans();
  moveSpans(expansion.spans, range, spans, 0);
  return { text: expansion.text.slice(range.start, range.end), spans };
}

/** Our own text, which stands for something that the author wrote. */
export function standIn(text: string, { document, start }: Omit<Place, "end">, isWrapper = false): Expansion {
  return {
    text,
    spans: new Spans(),
    anchors: [{ start: 0, end: text.length, origin: { document, offset: start }, isWrapper }],
  };
}
