import { Lines } from "./lines.js";

/** A named text that offsets point into. The core never interprets `path`, beyond its extension. */
export class Document {
  readonly path: string;
  readonly text: string;
  #lines: Lines | undefined;

  constructor(path: string, text: string) {
    this.path = path;
    this.text = text;
  }

  get lines(): Lines {
    this.#lines ??= Lines.of(this.text);
    return this.#lines;
  }
}

/** Offsets from `start` up to `end`, which is not included. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A range of a document. */
export interface Place extends Range {
  readonly document: Document;
}

/** New text for a range. */
export interface TextEdit extends Range {
  readonly text: string;
}

/** New text for a place, with LF line ends. */
export interface DocumentEdit extends Place, TextEdit {}

/** Drops a byte-order mark and makes every line end LF. No line or column changes. */
export function cleanText(text: string): string {
  const unmarked = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
}

export function placeOfLine(document: Document, line: number): Place {
  return { document, start: document.lines.start(line), end: document.lines.end(line) };
}

/** The start of a document: the place of an error that belongs to all of it. */
export function placeOfFile(path: string): Place {
  return { document: new Document(path, ""), start: 0, end: 0 };
}
