import type { Diagnostic } from "../diagnostic.js";
import type { Document } from "../document.js";
import { lineEnd } from "../lines.js";
import type { Part, Reading, Run } from "../model.js";
import { ProseChecker } from "./prose.js";

const AT = 64;
const LESS = 60;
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
  if (nameEnd < start + 2 || !text.startsWith(">>=", nameEnd) || !text.startsWith("<<", start)) return -1;
  let closer = text.indexOf(">>", start + 2);
  while (closer < nameEnd && text.charCodeAt(closer - 1) === AT) {
    if (closer + 2 > nameEnd) return -1;
    closer = text.indexOf(">>", closer + 2);
  }
  return closer === nameEnd && text.charCodeAt(closer - 1) !== AT ? nameEnd : -1;
}

/**
 * Finds the parts of a noweb document. With `asNotangle`, it also keeps notangle's harsh ways:
 * prose can be at fault, long names are cut, and a last line without its newline may add a blank one.
 */
export function readNoweb(document: Document, asNotangle = false): Reading {
  const { text } = document;
  const parts: Part[] = [];
  const diagnostics: Diagnostic[] = [];
  const prose = asNotangle ? new ProseChecker(document, diagnostics) : undefined;
  /** The body that is being read, and where it starts. */
  let body: Run[] | undefined;
  let bodyStart = 0;
  /** The body whose header or index line was the last line read. */
  let justNamed: Run[] | undefined;

  const endBody = (nextLine: number): void => {
    if (body !== undefined && nextLine > bodyStart) body.push({ start: bodyStart, end: nextLine - 1, pad: 0 });
    body = undefined;
  };

  let start = 0;
  while (start < text.length) {
    const end = lineEnd(text, start);
    const code = text.charCodeAt(start);
    const nameEnd = code === LESS ? headerNameEnd(text, start, end) : -1;
    if (nameEnd !== -1) {
      endBody(start);
      prose?.endProse();
      const name = text.slice(start + 2, asNotangle ? Math.min(nameEnd, start + 2 + NOTANGLE_NAME_LENGTH) : nameEnd);
      body = [];
      justNamed = body;
      bodyStart = end + 1;
      parts.push({ document, start, end: nameEnd + 3, name, body, hasNowebHeader: true });
    } else if (code === AT && text.startsWith("@ %def ", start)) {
      justNamed = body ?? justNamed;
      endBody(start);
    } else {
      justNamed = undefined;
      if (code === AT && (start + 1 === end || isSpace(text.charCodeAt(start + 1)))) {
        endBody(start);
        prose?.endProse();
        prose?.checkLine(Math.min(start + 2, end), end);
      } else if (body === undefined) {
        prose?.checkLine(start, end);
      }
    }
    start = end + 1;
  }
  endBody(start);
  prose?.endProse();
  if (asNotangle && start > text.length) justNamed?.push({ start: text.length, end: text.length, pad: 0 });
  return { document, format: "noweb", parts, diagnostics };
}
