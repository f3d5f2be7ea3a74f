import { ASCII_CLASSES, MARK, WORD } from "./characters.js";

const BASE64 = Uint8Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", (digit) =>
  digit.charCodeAt(0),
);
const COMMA = 44;
const SEMICOLON = 59;
const ZERO = 65;
/** A comma and four numbers of seven digits. */
const LONGEST_SEGMENT = 29;
/** A comma and four numbers of one digit. */
const SHORT_SEGMENT = 5;
/** Bounds the room that a run of short segments reserves. */
const MAX_RUN = 256;

function writeNumber(bytes: Uint8Array, from: number, value: number): number {
  let at = from;
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>>= 5) bytes[at++] = BASE64[(rest & 31) | 32] as number;
  bytes[at] = BASE64[rest] as number;
  return at + 1;
}

/**
 * Encodes a source map's `mappings` straight into bytes: a book has millions of segments, and
 * an array for each would cost more than the tangle. Lines and columns count from 0.
 */
export class MappingsWriter {
  #bytes: Uint8Array;
  #length = 0;
  #isLineEmpty = true;
  #generatedColumn = 0;
  #source = 0;
  #line = 0;
  #column = 0;

  constructor(expectedSize = 0) {
    this.#bytes = new Uint8Array(expectedSize + LONGEST_SEGMENT);
  }

  /** From this column of the current line on, the text comes from that place. */
  map(generatedColumn: number, source: number, line: number, column: number): void {
    this.unmap(generatedColumn);
    const bytes = this.#bytes;
    let at = this.#length;
    if (source === this.#source && line === this.#line) {
      bytes[at++] = ZERO;
      bytes[at++] = ZERO;
    } else {
      at = writeNumber(bytes, writeNumber(bytes, at, source - this.#source), line - this.#line);
      this.#source = source;
      this.#line = line;
    }
    this.#length = writeNumber(bytes, at, column - this.#column);
    this.#column = column;
  }

  /** From this column of the current line on, the text comes from nowhere. */
  unmap(generatedColumn: number): void {
    this.#reserve(LONGEST_SEGMENT);
    if (!this.#isLineEmpty) this.#bytes[this.#length++] = COMMA;
    this.#length = writeNumber(this.#bytes, this.#length, generatedColumn - this.#generatedColumn);
    this.#generatedColumn = generatedColumn;
    this.#isLineEmpty = false;
  }

  /**
   * Maps the words and marks of `text` from `from` on, as a copy of the source, given that the last segment
   * maps the character before `from`. Stops at `end` or at anything unusual, such as a line end, and says
   * where. Nearly all segments are written here, so its state is in local variables.
   */
  mapAsciiWords(text: string, from: number, end: number, afterWord: boolean): number {
    const stop = Math.min(end, from + MAX_RUN);
    this.#reserve((stop - from) * SHORT_SEGMENT + 1);
    const bytes = this.#bytes;
    let length = this.#length;
    let last = from - 1;
    let previous = afterWord ? WORD : MARK;
    let at = from;
    for (; at < stop; at++) {
      const code = text.charCodeAt(at);
      if (code > 127 || code === 10) break;
      const kind = ASCII_CLASSES[code] as number;
      if (kind === MARK || (kind === WORD && previous !== WORD)) {
        if (at - last > 15) break;
        const step = BASE64[(at - last) << 1] as number;
        bytes[length] = COMMA;
        bytes[length + 1] = step;
        bytes[length + 2] = ZERO;
        bytes[length + 3] = ZERO;
        bytes[length + 4] = step;
        length += SHORT_SEGMENT;
        last = at;
      }
      previous = kind;
    }
    this.#length = length;
    this.#generatedColumn += last - from + 1;
    this.#column += last - from + 1;
    return at;
  }

  /** End every line, the last too: Node misreads an unmapped segment that nothing follows. */
  endLine(): void {
    this.#reserve(LONGEST_SEGMENT);
    this.#bytes[this.#length++] = SEMICOLON;
    this.#generatedColumn = 0;
    this.#isLineEmpty = true;
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  #reserve(room: number): void {
    if (this.#length + room <= this.#bytes.length) return;
    const larger = new Uint8Array(this.#bytes.length * 2 + room);
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
