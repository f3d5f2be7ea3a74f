import { classAt, LINE_END, MARK, SPACE, TRAIL, WORD } from "./characters.js";
import type { Expansion } from "./mapping/spans.js";
import { MappingsWriter } from "./mappings-writer.js";
import type { Markers } from "./markers.js";

/** A source map before it is JSON. */
export interface MapData {
  /** Relative URLs, or file URLs. */
  readonly sources: readonly string[];
  /** ASCII. */
  readonly mappings: Uint8Array;
}

/** Writes the segments of an expansion, a range at a time. */
class WordMapper {
  readonly writer: MappingsWriter;
  readonly #text: string;
  readonly #markers: Markers;
  #nextMarker = 0;
  #lineStart = 0;

  constructor(text: string, markers: Markers) {
    this.#text = text;
    this.#markers = markers;
    this.writer = new MappingsWriter(text.length * 2);
    this.#startLine(0);
  }

  /** A marker that stands above the line is an unmapped line of its own. */
  #startLine(start: number): void {
    this.#lineStart = start;
    if (this.#markers.offset(this.#nextMarker) !== start) return;
    this.#nextMarker++;
    this.writer.unmap(0);
    this.writer.endLine();
  }

  /** Text from no document. Each of its lines says so, or a reader would take the mapping before it. */
  gap(start: number, end: number): void {
    let isMarked = false;
    for (let at = start; at < end; at++) {
      if (this.#text.charCodeAt(at) === 10) {
        this.writer.endLine();
        this.#startLine(at + 1);
        isMarked = false;
      } else if (!isMarked) {
        this.writer.unmap(at - this.#lineStart);
        isMarked = true;
      }
    }
  }

  copy(start: number, end: number, source: number, firstLine: number, firstColumn: number): void {
    const text = this.#text;
    const { writer } = this;
    let lineStart = this.#lineStart;
    let line = firstLine;
    /** The offset in the output at which the document's line would start. */
    let origin = start - firstColumn;
    let previous = SPACE;
    for (let at = start; at < end; at++) {
      let kind = classAt(text, at);
      if (kind === TRAIL) continue;
      if (kind === MARK || (kind === WORD && previous !== WORD)) {
        writer.map(at - lineStart, source, line, at - origin);
        const last = writer.mapAsciiWords(text, at + 1, end, kind === WORD) - 1;
        if (last > at) kind = classAt(text, last);
        at = last;
      } else if (kind === LINE_END) {
        writer.endLine();
        lineStart = at + 1;
        this.#startLine(lineStart);
        // U+2028 and U+2029 end a line of JavaScript, but not one of a document.
        if (text.charCodeAt(at) === 10) {
          line++;
          origin = at + 1;
        }
      }
      previous = kind;
    }
  }
}

/** Mappings with a segment at each word and punctuation mark. Source `i` is `spans.documents[i]`. */
export function wordMappings({ text, spans }: Expansion, markers: Markers): Uint8Array {
  const mapper = new WordMapper(text, markers);
  let done = 0;
  for (let span = 0; span < spans.count; span++) {
    const { lines } = spans.document(span);
    const offset = spans.offset(span);
    const line = lines.lineAt(offset);
    mapper.gap(done, spans.start(span));
    done = spans.end(span);
    mapper.copy(spans.start(span), done, spans.documentIndex(span), line, offset - lines.start(line));
  }
  mapper.gap(done, text.length);
  // The line after the last is where the map's own comment goes.
  mapper.writer.unmap(0);
  mapper.writer.endLine();
  return mapper.writer.finish();
}

/** A relative path with forward slashes as a relative URL. Letters with accents are valid there, and stay. */
export function relativeUrl(path: string): string {
  return path.replace(/[^\w/.~@+,=\-\P{ASCII}]|\s/gu, (character) =>
    character.charCodeAt(0) < 128
      ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`
      : encodeURIComponent(character),
  );
}

/** The map as JSON, in pieces, with `fields` added. The closing brace is left to the caller, which may seal it. */
export function openMapJson(
  file: string,
  { sources, mappings }: MapData,
  fields: Record<string, unknown> = {},
): Uint8Array[] {
  const encoder = new TextEncoder();
  const head = `{"version":3,"file":${JSON.stringify(file)},"sources":${JSON.stringify(sources)},"names":[],"mappings":"`;
  const more = Object.entries(fields).map(([key, value]) => `,${JSON.stringify(key)}:${JSON.stringify(value)}`);
  return [encoder.encode(head), mappings, encoder.encode(`"${more.join("")}`)];
}
