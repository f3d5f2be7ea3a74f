import type { Diagnostic } from "../diagnostic.js";
import type { Document } from "../document.js";
import { nearHeaderWarning } from "../near-header.js";
import type { Part } from "../part.js";
import { Parts } from "../parts.js";
import type { Reading } from "../syntax.js";
import { ProseChecker } from "./prose.js";

const AT = 64;
const LESS = 60;
const EQUALS = 61;
const GREATER = 62;
const SPACE = 32;
const NO_BREAK_SPACE = 160;
/** notangle cuts a header's name to this many bytes. */
const NOTANGLE_NAME_LENGTH = 254;

function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/** If the line from `start` to `end` is a header, `<<name>>=`, the offset just past its name; else -1. */
export function headerNameEnd(text: string, start: number, end: number): number {
  let last = end;
  while (last > start && isSpace(text.charCodeAt(last - 1))) last--;
  const nameEnd = last - 3;
  if (nameEnd < start + 2 || text.charCodeAt(last - 1) !== EQUALS) return -1;
  if (!text.startsWith(">>", nameEnd) || !text.startsWith("<<", start)) return -1;
  let closer = text.indexOf(">>", start + 2);
  while (closer < nameEnd && text.charCodeAt(closer - 1) === AT) {
    if (closer + 2 > nameEnd) return -1;
    closer = text.indexOf(">>", closer + 2);
  }
  return closer === nameEnd && text.charCodeAt(closer - 1) !== AT ? nameEnd : -1;
}

/** The first line from this one on that may be a header, or nearly one, or end a chunk, or else the last line. */
function nextMarkedLine({ text, lines }: Document, from: number): number {
  let line = from;
  for (const last = lines.count - 2; line < last; line++) {
    const code = text.charCodeAt(lines.start(line));
    if (code === LESS || code === AT) break;
    const ending = text.charCodeAt(lines.start(line + 1) - 2);
    if (ending === EQUALS || ending === SPACE || ending === NO_BREAK_SPACE) break;
  }
  return line;
}

/**
 * Finds the parts of a noweb document. With `asNotangle`, it also keeps notangle's harsh ways:
 * prose can have errors, long names are cut, and a last line without its newline may add a blank one.
 */
export function readNoweb(document: Document, asNotangle = false): Reading {
  const { text } = document;
  const parts = new Parts(document);
  const diagnostics: Diagnostic[] = [];
  const prose = asNotangle ? new ProseChecker(document, diagnostics) : undefined;
  /** The last part, its first line, and whether its code goes on. */
  let part: { -readonly [Key in keyof Part]: Part[Key] } | undefined;
  let bodyStart = 0;
  let isInCode = false;
  /** The last line read was the part's header, or an index line that follows its code. */
  let isJustNamed = false;

  const endCode = (nextLine: number): void => {
    if (part && isInCode && nextLine > bodyStart)
      part.body = { start: bodyStart, end: nextLine - 1, pad: 0, next: undefined };
    isInCode = false;
  };

  const { lines } = document;
  for (let line = 0; lines.start(line) < text.length; line++) {
    if (!asNotangle) line = nextMarkedLine(document, line);
    const start = lines.start(line);
    const end = lines.end(line);
    const code = text.charCodeAt(start);
    const nameEnd = code === LESS ? headerNameEnd(text, start, end) : -1;
    if (nameEnd !== -1) {
      endCode(start);
      prose?.endProse();
      if (part) parts.add(part);
      const name = text.slice(start + 2, asNotangle ? Math.min(nameEnd, start + 2 + NOTANGLE_NAME_LENGTH) : nameEnd);
      part = { document, start, end: nameEnd + 3, name, nameStart: start + 2, body: undefined, hasNowebHeader: true };
      bodyStart = end + 1;
      isInCode = true;
      isJustNamed = true;
    } else if (code === AT && end > start + 1 && text.startsWith("@ %def ", start)) {
      isJustNamed ||= isInCode;
      endCode(start);
    } else {
      isJustNamed = false;
      if (code === AT && (start + 1 === end || isSpace(text.charCodeAt(start + 1)))) {
        endCode(start);
        prose?.endProse();
        prose?.checkLine(Math.min(start + 2, end), end);
      } else if (!isInCode) {
        prose?.checkLine(start, end);
      }
      // Nearly every line that gets here is a reference, or the end of a chunk.
      const isSuspect = !asNotangle && code !== AT && text.charCodeAt(end - 1) !== GREATER;
      const near = isSuspect && nearHeaderWarning(document, start, end, isInCode);
      if (near) diagnostics.push(near);
    }
  }
  const isCut = !text.endsWith("\n");
  endCode(text.length + (isCut ? 1 : 0));
  prose?.endProse();
  if (asNotangle && part && isJustNamed && isCut) {
    const blank = { start: text.length, end: text.length, pad: 0, next: undefined };
    part.body = part.body ? { ...part.body, next: blank } : blank;
  }
  if (part) parts.add(part);
  return { document, rules: asNotangle ? "notangle" : "noweb", parts, diagnostics };
}
