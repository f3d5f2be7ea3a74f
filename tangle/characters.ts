// The classes of characters that decide where a source map has a segment.

export const SPACE = 0;
export const WORD = 1;
export const MARK = 2;
export const LINE_END = 3;
/** The second half of a character. */
export const TRAIL = 4;

function classify(character: string): number {
  if (/[\n\u2028\u2029]/.test(character)) return LINE_END;
  if (/\s/.test(character)) return SPACE;
  // Unicode's classes take milliseconds to compile, and most runs never need them.
  return (character < "\x80" ? /[$\w]/ : /[$\p{ID_Continue}]/u).test(character) ? WORD : MARK;
}

export const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => classify(String.fromCharCode(code)));
const otherClasses = new Map<number, number>();

export function classAt(text: string, at: number): number {
  const code = text.codePointAt(at) as number;
  if (code < 128) return ASCII_CLASSES[code] as number;
  if (code >= 0xdc00 && code <= 0xdfff) return TRAIL;
  if (!otherClasses.has(code)) otherClasses.set(code, classify(String.fromCodePoint(code)));
  return otherClasses.get(code) as number;
}

/** The same classes as a pattern, for `matchAll`: each word and each mark. */
export const TOKEN = /[$\p{ID_Continue}]+|\S/gu;
