// `<!-- litmap: stage NAME -->`, and `{/* litmap: stage NAME */}` for MDX.

import { type Diagnostic, error } from "../diagnostic.js";
import type { Document, Place } from "../document.js";
import { nearest } from "../spelling.js";
import type { StageMarker } from "../syntax.js";

const COMMENT = /(<!--|\{\/\*)\s*([\w-]{4,8})\s*(:?)\s*\b([a-z]{3,7})\b([^\n]{0,300}?)\s*(-->|\*\/\})/gi;

/** A marker, or a comment that was probably meant as one. */
export interface Candidate extends StageMarker {
  /** How it should have been written, if it is misspelled. */
  readonly meant: string | undefined;
}

function isShownAsCode({ document: { text, lines }, start }: Place): boolean {
  const before = text.slice(lines.start(lines.lineAt(start)), start);
  return /^(?: {4}|\t)\s*$/.test(before) || (before.match(/`+/g)?.length ?? 0) % 2 === 1;
}

/** In order. The caller must drop those that are in a fenced code block. */
export function markerCandidates(document: Document, from: number): Candidate[] {
  const { text } = document;
  if (!text.includes("<!--") && !text.includes("{/*")) return [];
  return [...text.matchAll(COMMENT)].flatMap(({ 0: whole, 1: opener, index: start, ...groups }) => {
    const { 2: tool = "", 3: colon, 4: word = "", 5: rest = "", 6: closer } = groups;
    const place = { document, start, end: start + whole.length };
    const isNear = nearest(tool, ["litmap"], 2) && nearest(word, ["stage"], 2);
    if (!isNear || start < from || isShownAsCode(place)) return [];
    const isExact = `${tool}${colon} ${word}` === "litmap: stage" && /^(?:\s|$)/.test(rest);
    const name = rest.replace(/^\s*[:=]?\s*/, "").replace(/^(["'])(.*)\1$/, "$2");
    const meant = [opener, "litmap: stage", name, closer].filter(Boolean).join(" ");
    return { ...place, name: name || undefined, meant: isExact ? undefined : meant };
  });
}

/** A misspelled marker is an error, because its stage would silently be a part of the one before it. */
export function markerErrors(candidates: readonly Candidate[]): Diagnostic[] {
  return candidates.flatMap(({ document, start, end, meant }) =>
    meant ? error("this stage marker is misspelled", { document, start, end }, { fix: `write ${meant}` }) : [],
  );
}
