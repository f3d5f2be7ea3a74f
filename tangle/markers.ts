import { type Expansion, Spans } from "./mapping/spans.js";
import { grown } from "./table.js";

const FIELDS = 3;

/** The `//#line` markers of an expansion, in order. They are kept apart from its text until that is written. */
export class Markers {
  count = 0;
  #fields = new Int32Array(16 * FIELDS);

  /** The marker goes before the line that starts at `offset`. `document` is an index into the spans' documents. */
  add(offset: number, document: number, line: number): void {
    const at = this.count++ * FIELDS;
    if (at === this.#fields.length) this.#fields = grown(this.#fields);
    this.#fields[at] = offset;
    this.#fields[at + 1] = document;
    this.#fields[at + 2] = line;
  }

  /** -1 past the last marker. */
  offset(marker: number): number {
    return marker < this.count ? (this.#fields[marker * FIELDS] as number) : -1;
  }

  document(marker: number): number {
    return this.#fields[marker * FIELDS + 1] as number;
  }

  /** From 0. */
  line(marker: number): number {
    return this.#fields[marker * FIELDS + 2] as number;
  }
}

const OPENING = "//#line ";
const LONGEST_LINE_NUMBER = 10;
const encoder = new TextEncoder();

/** What follows the number in a marker. JSON allows the two line separators that would end a JavaScript comment. */
function endingFor(path: string): string {
  return ` ${JSON.stringify(path).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`)}\n`;
}

function writeBytes(bytes: Uint8Array, from: number, piece: Uint8Array): number {
  for (let at = 0; at < piece.length; at++) bytes[from + at] = piece[at] as number;
  return from + piece.length;
}

function writeDecimal(bytes: Uint8Array, from: number, value: number): number {
  let end = from + 1;
  for (let rest = value; rest > 9; rest = (rest / 10) | 0) end++;
  for (let at = end - 1, rest = value; at >= from; at--, rest = (rest / 10) | 0) bytes[at] = 48 + (rest % 10);
  return end;
}

/** The text with its markers, as UTF-8. `paths` names each of the spans' documents. */
export function markedBytes({ text }: Expansion, markers: Markers, paths: readonly string[]): Uint8Array {
  if (markers.count === 0) return encoder.encode(text);
  const opening = encoder.encode(OPENING);
  const endings = paths.map((path) => encoder.encode(endingFor(path)));
  let room = 0;
  for (let marker = 0; marker < markers.count; marker++) {
    room += opening.length + LONGEST_LINE_NUMBER + (endings[markers.document(marker)] as Uint8Array).length;
  }
  // The text is encoded once, behind the room for the markers, and moved forward between them.
  const bytes = new Uint8Array(room + text.length * 3);
  const { written } = encoder.encodeInto(text, bytes.subarray(room));
  let from = room;
  let to = 0;
  let done = 0;
  for (let marker = 0; marker < markers.count; marker++) {
    const offset = markers.offset(marker);
    const length = written === text.length ? offset - done : encoder.encode(text.slice(done, offset)).length;
    bytes.copyWithin(to, from, from + length);
    to = writeDecimal(bytes, writeBytes(bytes, to + length, opening), markers.line(marker) + 1);
    to = writeBytes(bytes, to, endings[markers.document(marker)] as Uint8Array);
    from += length;
    done = offset;
  }
  bytes.copyWithin(to, from, room + written);
  return bytes.subarray(0, to + room + written - from);
}

/** The text with its markers, and spans that fit it. */
export function markedExpansion(expansion: Expansion, markers: Markers, paths: readonly string[]): Expansion {
  if (markers.count === 0) return expansion;
  const bare = expansion.spans;
  const endings = paths.map(endingFor);
  const spans = new Spans();
  let marker = 0;
  let shift = 0;
  for (let span = 0; span < bare.count; span++) {
    for (let start = bare.start(span), end = start; start < bare.end(span); start = end) {
      for (; marker < markers.count && markers.offset(marker) <= start; marker++) {
        shift += `${OPENING}${markers.line(marker) + 1}${endings[markers.document(marker)]}`.length;
      }
      end = Math.min(bare.end(span), marker < markers.count ? markers.offset(marker) : Infinity);
      spans.add(start + shift, end + shift, bare.document(span), bare.offset(span) + start - bare.start(span));
    }
  }
  return { text: new TextDecoder("utf-8", { ignoreBOM: true }).decode(markedBytes(expansion, markers, paths)), spans };
}
