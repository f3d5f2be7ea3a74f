import type MagicString from "magic-string";
import type { Place } from "../../../tangle/document.js";
import { Lines } from "../../../tangle/lines.js";
import { toDocument } from "../../../tangle/mapping/positions.js";
import { moveSpans } from "../../../tangle/mapping/ranges.js";
import { type Anchor, type Expansion, type Origin, Spans } from "../../../tangle/mapping/spans.js";
import { library } from "../../platform/libraries.js";

/** Edits some code with magic-string. What is kept still maps to the documents. */
export class Fragment {
  readonly code: MagicString;
  readonly #spans: Spans;
  /** By the offset of the code that follows it. */
  readonly #standIns = new Map<number, { origin: Origin; length: number }>();

  constructor({ text, spans }: Expansion) {
    // magic-string maps every character but LF, and a cursor on an empty line needs that one. Code holds no CR.
    this.code = new (library("magic-string"))(text.replaceAll("\n", "\r"));
    this.#spans = spans;
  }

  /** Adds our own text before some code, to stand for the author's code at `original`. */
  insertStandIn(offset: number, text: string, original = offset): void {
    const origin = toDocument(this.#spans, original);
    this.code.prependRight(offset, text);
    if (origin) this.#standIns.set(offset, { origin, length: text.length });
  }

  finish(): Expansion {
    const text = this.code.toString();
    const lines = Lines.of(text);
    const runs: { start: number; end: number; to: number }[] = [];
    const anchors: Anchor[] = [];
    for (const [line, segments] of this.code.generateDecodedMap({ hires: true }).mappings.entries()) {
      for (const [column, , , from = 0] of segments) {
        const to = lines.start(line) + column;
        const standIn = this.#standIns.get(from);
        if (standIn) anchors.push({ start: to - standIn.length, end: to, origin: standIn.origin });
        const last = runs.at(-1);
        if (last?.end === from && last.to - last.start === to - from) last.end++;
        else runs.push({ start: from, end: from + 1, to });
      }
    }
    const spans = new Spans();
    for (const run of runs) moveSpans(this.#spans, run, spans, run.to);
    return { text: text.replaceAll("\r", "\n"), spans, anchors };
  }
}

/** Our own text, which stands for something that the author wrote. */
export function standIn(text: string, { document, start }: Place, isWrapper = false): Expansion {
  return {
    text,
    spans: new Spans(),
    anchors: [{ start: 0, end: text.length, origin: { document, offset: start }, isWrapper }],
  };
}
