// Edits a file's bytes in their own encoding, and leaves all the others as they are.

import { isUtf8 } from "node:buffer";
import { firstIndex } from "../../tangle/diff/sequences.js";
import type { TextEdit } from "../../tangle/document.js";
import { applyEdits } from "../../tangle/mapping/apply.js";
import { fromUtf16, textOfWindows1252, WINDOWS_1252 } from "./decode.js";

interface Encoding {
  /** All of the file, with its byte-order mark and its line ends. */
  readonly text: string;
  /** The length of that mark. */
  readonly mark: number;
  encode(text: string): Buffer;
}

function encodingOf(bytes: Buffer): Encoding {
  const utf16 = fromUtf16(bytes);
  if (utf16 !== undefined) {
    const inOrder = (units: Buffer): Buffer => (bytes[0] === 0xfe ? units.swap16() : units);
    const encode = (text: string): Buffer =>
      Buffer.concat([inOrder(Buffer.from(text, "utf16le")), bytes.subarray(bytes.length & ~1)]);
    return { text: utf16, mark: 1, encode };
  }
  const isMarked = bytes.subarray(0, 3).toString("latin1") === "\xef\xbb\xbf";
  if (isUtf8(bytes)) return { text: bytes.toString(), mark: Number(isMarked), encode: (text) => Buffer.from(text) };
  const byteOf = (character: string): string =>
    String.fromCharCode(WINDOWS_1252.includes(character) ? 0x80 + WINDOWS_1252.indexOf(character) : 0x3f);
  const encode = (text: string): Buffer => Buffer.from(text.replace(/[\x80-\x9f\u0100-\uffff]/g, byteOf), "latin1");
  return { text: textOfWindows1252(bytes), mark: isMarked ? 3 : 0, encode };
}

/**
 * Applies edits, whose offsets are in the text as `decode` gives it. New lines end as the line that they are put in or after.
 * A character that the encoding lacks comes out wrong, so decode the result to check it.
 */
export function editBytes(bytes: Buffer, edits: readonly TextEdit[]): Buffer {
  const { text, mark, encode } = encodingOf(bytes);
  const pairs = Array.from(text.matchAll(/\r\n/g), ({ index }, count) => index - mark - count);
  const rawOffset = (offset: number): number =>
    mark + offset + firstIndex(pairs.length, (at) => (pairs[at] as number) >= offset);
  const lineEnd = /\r\n?|\n/g;
  const lineEndFrom = (offset: number): string | undefined => {
    lineEnd.lastIndex = offset;
    return lineEnd.exec(text)?.[0];
  };
  const raw = edits.map((edit) => {
    const start = rawOffset(edit.start);
    const above = edit.start === edit.end ? /\r\n$|[\r\n]$/.exec(text.slice(Math.max(0, start - 2), start)) : null;
    const inserted = edit.text.includes("\n")
      ? edit.text.replaceAll("\n", above?.[0] ?? lineEndFrom(start) ?? lineEndFrom(0) ?? "\n")
      : edit.text;
    return { start, end: rawOffset(edit.end), text: inserted };
  });
  return encode(applyEdits(text, raw));
}
