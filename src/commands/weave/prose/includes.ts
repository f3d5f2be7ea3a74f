// Other site generators have lines that pull in a file. A woven page would show only the line.

import { type Diagnostic, warning } from "../../../../tangle/diagnostic.js";
import { type Document, placeOfLine } from "../../../../tangle/document.js";
import { findFences } from "../../../../tangle/markdown/fences.js";
import { endOf } from "../../../../tangle/part.js";

/** Those of VitePress, Jekyll, mdBook and MkDocs. The last two also work in a code block. */
const INCLUDE =
  /^[ \t>]*(?:<<< *[@./\w]|<!--\s*@include:|\{%-? *include|(\{\{ *#(?:rustdoc_)?include |-+8<-+(?: |$)))/gm;

export function includeWarnings(document: Document): Diagnostic[] {
  const found = [...document.text.matchAll(INCLUDE)];
  const blocks: { start: number; end: number; isShown: boolean }[] = [];
  if (found.length > 0)
    findFences(document, 0, (fence) => {
      const isShown = /^\s*(?:md|markdown|text|txt)?\s*$|[=#]/.test(document.text.slice(fence.infoStart, fence.end));
      blocks.push({ start: fence.start, end: endOf(fence), isShown });
    });
  return found.flatMap(({ 1: worksInCode, index }) => {
    const block = blocks.find(({ start, end }) => start <= index && index < end);
    if (block && (block.isShown || !worksInCode)) return [];
    const fix = 'to show code from a file, write a code block with source="path", and run litmap check --update';
    const place = placeOfLine(document, document.lines.lineAt(index));
    return warning("this line includes a file in another site generator, but litmap does not include it", place, {
      fix,
    });
  });
}
