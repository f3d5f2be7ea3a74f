import type { Document } from "./document.js";
import { lineEnd, skipBlanks } from "./lines.js";
import { insideTest, type Stretch, scanScript } from "./script/scan.js";
import { type Expansion, Spans } from "./spans.js";

/** Comments that speak of the line after them. */
const NEXT_LINE_DIRECTIVE =
  /@ts-(?:expect-error|ignore)|(?:disable|ignore)[- ]next|(?:biome|prettier|deno-lint|deno-fmt|dprint|oxfmt)-ignore|(?:istanbul|c8|v8) ignore|\$Flow(?:FixMe|ExpectedError)/;
/** Comments that count only as the first thing in a file. */
const FILE_DIRECTIVE = /^#!|@jest-environment|@flow\b/;

/** The stretches from each directive to what it speaks of. A marker there would part them. */
function directiveReaches(text: string, comments: readonly Stretch[]): Stretch[] {
  const reaches: Stretch[] = [];
  const firstCode = /\S/g;
  for (const { start, end } of comments) {
    const comment = text.slice(start, end);
    if (start === 0 && FILE_DIRECTIVE.test(comment)) reaches.push({ start: -1, end });
    if (!NEXT_LINE_DIRECTIVE.test(comment)) continue;
    firstCode.lastIndex = lineEnd(text, end);
    reaches.push({ start, end: firstCode.test(text) ? firstCode.lastIndex : text.length });
  }
  return reaches;
}

/** Copies an expansion, with text put in at rising offsets. */
class Inserter {
  readonly #source: Expansion;
  readonly #strings: string[] = [];
  readonly #spans = new Spans();
  #copied = 0;
  #nextSpan = 0;
  #shift = 0;

  constructor(source: Expansion) {
    this.#source = source;
  }

  insert(offset: number, addition: string): void {
    const { text, spans } = this.#source;
    for (; this.#nextSpan < spans.count; this.#nextSpan++) {
      const span = this.#nextSpan;
      const start = Math.max(spans.start(span), this.#copied);
      const end = Math.min(spans.end(span), offset);
      const from = spans.offset(span) + start - spans.start(span);
      if (start < end) this.#spans.add(start + this.#shift, end + this.#shift, spans.document(span), from);
      if (spans.end(span) > offset) break;
    }
    this.#strings.push(text.slice(this.#copied, offset), addition);
    this.#copied = offset;
    this.#shift += addition.length;
  }

  finish(): Expansion {
    this.insert(this.#source.text.length, "");
    return { text: this.#strings.join(""), spans: this.#spans };
  }
}

/** JSON allows the two line separators that would end a JavaScript comment. */
function quoted(path: string): string {
  return JSON.stringify(path).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

/**
 * Adds `//#line` markers to a script wherever counting lines would lead to the wrong place. Where a
 * comment would change the program, or how a tool reads it, the marker waits for the next safe line.
 */
export function addMarkers(expansion: Expansion, jsx: boolean, pathOf: (document: Document) => string): Expansion {
  const { text, spans } = expansion;
  const { opaque, comments } = scanScript(text, jsx);
  const isOpaque = insideTest(opaque);
  const isHeld = insideTest(directiveReaches(text, comments));
  const endings = spans.documents.map((document) => ` ${quoted(pathOf(document))}\n`);
  const inserter = new Inserter(expansion);
  // Where a reader who counts from the last marker takes the current line to come from.
  let countedDocument = -1;
  let countedLine = 0;
  let span = 0;
  /** While the count is right, it stays right to the end of the span. */
  let rightUntil = 0;
  for (let start = 0, end = 0; start < text.length; start = end + 1, countedLine++) {
    end = lineEnd(text, start);
    const first = skipBlanks(text, start, end);
    if (first === end) continue;
    if (first >= rightUntil) {
      while (spans.end(span) <= first) span++;
      const document = spans.documentIndex(span);
      const line = spans.document(span).lines.lineAt(spans.offset(span) + first - spans.start(span));
      if (document !== countedDocument || line !== countedLine) {
        if (isOpaque(start) || isHeld(start)) continue;
        inserter.insert(start, `//#line ${line + 1}${endings[document]}`);
        countedDocument = document;
        countedLine = line;
      }
      rightUntil = spans.end(span);
    }
    // A marker that the author wrote in the chunk throws the count off.
    if (text.charCodeAt(first) === 47 && /^\/\/\s*#line\s/.test(text.slice(first, end)) && !isOpaque(start)) {
      countedDocument = -1;
      rightUntil = 0;
    }
  }
  return inserter.finish();
}
