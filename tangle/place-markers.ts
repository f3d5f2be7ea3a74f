import type { Range } from "./document.js";
import { lineEnd, skipBlanks } from "./lines.js";
import type { Expansion } from "./mapping/spans.js";
import { Markers } from "./markers.js";
import { insideTest, scanScript } from "./script/scan.js";

/** Comments that speak of the line after them. */
const NEXT_LINE_DIRECTIVE =
  /@ts-(?:expect-error|ignore)|(?:disable|ignore)[- ]next|(?:biome|prettier|deno-lint|deno-fmt|dprint|oxfmt)-ignore|(?:istanbul|c8|v8) ignore|\$Flow(?:FixMe|ExpectedError)/;
/** Comments that count only as the first thing in a file. */
const FILE_DIRECTIVE = /^#!|@jest-environment|@flow\b/;

/** The ranges from each directive to what it speaks of. A marker there would part them. */
function directiveReaches(text: string, comments: readonly Range[]): Range[] {
  const reaches: Range[] = [];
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

/**
 * Decides where a script gets `//#line` markers: wherever counting lines would lead to the wrong place. Where a
 * comment would change the program, or how a tool reads it, the marker waits for the next safe line.
 */
export function placeMarkers({ text, spans }: Expansion, jsx: boolean): Markers {
  const { opaque, comments } = scanScript(text, jsx);
  const isOpaque = insideTest(opaque);
  const isHeld = insideTest(directiveReaches(text, comments));
  const markers = new Markers();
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
        markers.add(start, document, line);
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
  return markers;
}
