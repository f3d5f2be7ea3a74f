import { grown } from "./table.js";

/** A line and a column, both counted from 0, in UTF-16 code units. Add 1 before showing them to a person. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Converts between the offsets and the positions of one text. */
export class Lines {
  readonly #starts: Int32Array;
  readonly #length: number;

  private constructor(starts: Int32Array, length: number) {
    this.#starts = starts;
    this.#length = length;
  }

  /** Lines that end at LF. */
  static of(text: string): Lines {
    let starts = new Int32Array(16 + (text.length >> 4));
    let count = 1;
    for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) {
      if (count === starts.length) starts = grown(starts);
      starts[count++] = at + 1;
    }
    return new Lines(starts.subarray(0, count), text.length);
  }

  /** Lines as JavaScript engines and source maps count them: CR, U+2028 and U+2029 end one too. */
  static ofScript(text: string): Lines {
    const ends = Array.from(text.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (end) => end.index + end[0].length);
    return new Lines(Int32Array.from([0, ...ends]), text.length);
  }

  get count(): number {
    return this.#starts.length;
  }

  /** The offset of a line's first character; the text's length for a line past the end. */
  start(line: number): number {
    return this.#starts[line] ?? this.#length;
  }

  /** The offset of a line's terminator. */
  end(line: number): number {
    return (this.#starts[line + 1] ?? this.#length + 1) - 1;
  }

  lineAt(offset: number): number {
    const starts = this.#starts;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: offset - this.start(line) };
  }

  /** Undefined when the text has no such position. */
  offsetAt({ line, column }: Position): number | undefined {
    if (!Number.isInteger(line) || !Number.isInteger(column) || line < 0 || column < 0) return undefined;
    const offset = this.start(line) + column;
    return line < this.count && offset <= this.end(line) ? offset : undefined;
  }
}

export function indexOrEnd(text: string, wanted: string, from: number): number {
  const index = text.indexOf(wanted, from);
  return index === -1 ? text.length : index;
}

/** The offset of the first LF at or after `from`, or the text's length. */
export function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end === -1 ? text.length : end;
}

/** The first offset in `from` to `end` that holds neither a space nor a tab, or `end`. */
export function skipBlanks(text: string, from: number, end: number): number {
  let at = from;
  while (at < end) {
    const code = text.charCodeAt(at);
    if (code !== 32 && code !== 9) break;
    at++;
  }
  return at;
}
