// The markers that git leaves in a file when a merge has a conflict.

import { type Diagnostic, warning } from "./diagnostic.js";
import type { Range } from "./document.js";
import { endOf } from "./part.js";
import type { Reading, Syntax } from "./syntax.js";

const OUTER_MARKER = /^(?:<{7}|>{7})(?: .*)?$/gm;

/** Where some code has a conflict marker that the documents do not have themselves, or -1. */
export function findConflictMarker(code: string, documents = ""): number {
  const own = new Set(documents.match(OUTER_MARKER));
  return [...code.matchAll(OUTER_MARKER)].find(([marker]) => !own.has(marker))?.index ?? -1;
}

/** The whole conflicts in a text, each with its three markers. */
export function conflictsIn(text: string): Range[] {
  const markers = text.includes("\n=======\n") ? [...text.matchAll(OUTER_MARKER)] : [];
  return markers.flatMap(({ 0: opener, index: start }, at) => {
    const closer = markers[at + 1];
    if (!opener.startsWith("<") || !closer?.[0].startsWith(">")) return [];
    return text.slice(start, closer.index).includes("\n=======\n") ? { start, end: closer.index } : [];
  });
}

/** Both sides of a conflict would be tangled. One that an ordinary code block shows is only an example. */
export function conflictWarnings(reading: Reading, syntax: Syntax): Diagnostic[] {
  const { document, parts } = reading;
  const conflicts = conflictsIn(document.text);
  if (conflicts.length === 0 || parts.count === 0) return [];
  const ends = new Set(Array.from(parts, endOf));
  const examples = syntax.codeBlocks(reading).filter(({ end }) => !ends.has(end));
  const first = conflicts.find(({ start, end }) => !examples.some((one) => one.start <= start && end < one.end));
  if (first === undefined) return [];
  const fix = "resolve it, or write @<< instead of the first << if the markers are meant to be there";
  return [
    warning("this document has a merge conflict", { document, start: first.start, end: first.start + 7 }, { fix }),
  ];
}
