import { isAscii, isUtf8 } from "node:buffer";
import fs from "node:fs";
import { type Diagnostic, error, warning } from "../../tangle/diagnostic.js";
import { cleanText, Document, placeOfFile } from "../../tangle/document.js";
import { MAX_DOCUMENT_SIZE } from "../../tangle/limits.js";
import { documentTooLarge } from "../../tangle/program.js";
import { reasonOf } from "./errors.js";

/** A file's text, or the error that says why there is none. */
export interface Decoded {
  readonly document?: Document;
  readonly diagnostic?: Diagnostic;
}

/** Windows-1252 from 0x80 to 0x9f. Some releases of Node decode that encoding as Latin-1, which lacks these. */
export const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Documents whose file, read as UTF-8 and split at LF, would show other lines than ours. */
const recoded = new WeakSet<Document>();

export function isRecoded(document: Document): boolean {
  return recoded.has(document);
}

export function fromUtf16(bytes: Buffer): string | undefined {
  const units = bytes.subarray(0, bytes.length & ~1);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return units.toString("utf16le");
  return bytes[0] === 0xfe && bytes[1] === 0xff ? Buffer.from(units).swap16().toString("utf16le") : undefined;
}

/** A NUL in a string literal is text. Many of them, or one among bytes that are not UTF-8, is not. */
function isBinary(bytes: Buffer, isValid: boolean): boolean {
  const head = bytes.subarray(0, 4096);
  const zeros = head.includes(0) ? head.filter((byte) => byte === 0).length : 0;
  return isValid ? zeros * 10 > head.length : bytes.includes(0);
}

export function textOfWindows1252(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80] as string);
}

function fromWindows1252(path: string, bytes: Buffer): Decoded {
  const text = cleanText(textOfWindows1252(bytes).replace(/^\xef\xbb\xbf/, ""));
  const document = new Document(path, text);
  recoded.add(document);
  const start = text.search(/\P{ASCII}/u);
  const message = "the file is not UTF-8, so it is read as Windows-1252";
  return { document, diagnostic: warning(message, { document, start, end: start + 1 }, { fix: "save it as UTF-8" }) };
}

export function decode(path: string, bytes: Buffer): Decoded {
  const utf16 = fromUtf16(bytes);
  const isPlain = isAscii(bytes);
  const isValid = isPlain || isUtf8(bytes);
  if (utf16 === undefined ? isBinary(bytes, isValid) : utf16.startsWith("\ufeff\0")) {
    const fix = "if it is UTF-32, or UTF-16 without a byte-order mark, save it as UTF-8";
    return { diagnostic: error("the file is not text: it contains NUL bytes", placeOfFile(path), { fix }) };
  }
  if (utf16 === undefined && !isValid) return fromWindows1252(path, bytes);
  const raw = utf16 ?? bytes.toString(isPlain ? "latin1" : "utf8");
  const document = new Document(path, cleanText(raw));
  if (utf16 !== undefined || (raw.includes("\r") && /\r(?!\n)/.test(raw))) recoded.add(document);
  return { document };
}

/** Reads a text file in any encoding that people save documents in, with LF line ends. */
export function readText(path: string): Decoded {
  try {
    if (fs.statSync(path).size > MAX_DOCUMENT_SIZE) return { diagnostic: documentTooLarge(path) };
    return decode(path, fs.readFileSync(path));
  } catch (thrown) {
    return { diagnostic: error(`cannot read the file: ${reasonOf(thrown)}`, placeOfFile(path)) };
  }
}
