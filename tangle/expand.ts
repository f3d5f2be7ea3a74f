import type { Chunk, ChunkStore } from "./chunk.js";
import type { Document } from "./document.js";
import { type Expansion, Spans, type Use } from "./mapping/spans.js";
import { INDENT, LONE_REFERENCE, NEWLINE, NO_CHUNK, PAD, REFERENCE, TEXT, VANISHING_REFERENCE } from "./pieces.js";
import { TextBuilder } from "./text-builder.js";

/** Line directives, as `notangle -L` writes them. With these, lines are not indented. */
export interface Directives {
  /**
   * What goes before a range of code that lies on one line. `column` is white space as wide as what
   * stands left of it, and `isFirst` says that nothing precedes it in its chunk.
   */
  before(document: Document, offset: number, column: string, isFirst: boolean): string;
  /** Told of each line end of a chunk's code. */
  newline(): void;
}

/** Told how an expansion is put together. Offsets are in its text. */
export interface Observer {
  /** `owed` is the indentation that goes before the chunk's first line, unless that is empty. */
  enter(piece: number, offset: number, margin: string, owed: string): void;
  leave(offset: number): void;
  /** A new run of the current chunk starts here. */
  nextRun(offset: number): void;
}

export interface Layout {
  /** Spells an indentation anew. By default it is the document's own tabs, with a space for all else. */
  readonly restyle?: ((indent: string) => string) | undefined;
  readonly directives?: Directives | undefined;
  /** Notes the use of each span. That costs an object for each reference, and a tangle has no need of it. */
  readonly tracesUses?: boolean | undefined;
  readonly observer?: Observer | undefined;
}

const LF = 10;

function blanked(text: string): string {
  return text === "" ? "" : text.replace(/[^\t]/gu, " ");
}

class Expander {
  readonly spans = new Spans();
  readonly text = new TextBuilder();
  readonly #graph: ChunkStore;
  readonly #layout: Layout;
  /** Indentation that is written only once the line turns out not to be empty. */
  #owed = "";
  #use: Use | undefined;

  constructor(graph: ChunkStore, layout: Layout) {
    this.#graph = graph;
    this.#layout = layout;
  }

  /** Writes a chunk from the current column, with `indent` before its later lines. */
  writeChunk(id: number, indent: string): void {
    const { pieces } = this.#graph;
    const firstPiece = this.#graph.firstPiece(id);
    const endPiece = this.#graph.endPiece(id);
    const margin = this.#layout.directives ? "" : indent;
    // As wide as the source line so far, not the output line: that is noweb's rule.
    let column = indent;
    for (let piece = firstPiece; piece < endPiece; piece++) {
      const kind = pieces.kind(piece);
      const next = piece + 1 < endPiece ? pieces.kind(piece + 1) : NEWLINE;
      if (kind === TEXT) {
        const source = pieces.source(piece);
        this.#writeText(piece, source, margin, column, piece === firstPiece);
        if (next === NEWLINE) continue;
        const lastLine = source.charCodeAt(source.length - 1) === LF ? source.length : source.lastIndexOf("\n") + 1;
        column = (lastLine > 0 ? margin : column) + blanked(source.slice(lastLine));
      } else if (kind === NEWLINE) {
        this.text.add("\n");
        this.#endLine(margin);
        this.#layout.observer?.nextRun(this.text.length);
        column = margin;
      } else if (kind === INDENT || kind === PAD) {
        const blanks = pieces.source(piece);
        this.#owed += blanks;
        column += blanks;
        if (next !== INDENT && next < LONE_REFERENCE) this.#indent();
      } else {
        const target = pieces.target(piece);
        if (target !== NO_CHUNK) {
          if (kind === REFERENCE) this.#indent();
          const outer = this.#use;
          if (this.#layout.tracesUses) this.#use = { reference: pieces.place(piece), outer };
          this.#layout.observer?.enter(piece, this.text.length, column, this.#owed);
          this.writeChunk(target, column);
          this.#layout.observer?.leave(this.text.length);
          this.#use = outer;
        }
        this.#owed = kind === VANISHING_REFERENCE ? margin : "";
        if (kind === VANISHING_REFERENCE) column = margin;
        if (kind === REFERENCE && next !== NEWLINE) column += blanked(pieces.source(piece));
      }
    }
  }

  #writeText(piece: number, source: string, margin: string, column: string, isFirst: boolean): void {
    const { directives } = this.#layout;
    const document = this.#graph.pieces.document(piece);
    const start = this.#graph.pieces.start(piece);
    const isOneSpan = margin === "" && directives === undefined;
    for (let at = 0; at < source.length; ) {
      const newline = isOneSpan ? -1 : source.indexOf("\n", at);
      const end = newline === -1 ? source.length : newline + 1;
      if (source.charCodeAt(at) === LF) this.#owed = "";
      else if (directives)
        this.text.add(directives.before(document, start + at, at === 0 ? column : "", isFirst && at === 0));
      else this.#indent();
      this.spans.add(this.text.length, this.text.length + end - at, document, start + at, this.#use);
      this.text.add(source.slice(at, end));
      if (newline !== -1) this.#endLine(margin);
      at = end;
    }
  }

  #endLine(margin: string): void {
    this.#owed = margin;
    this.#layout.directives?.newline();
  }

  #indent(): void {
    if (this.#owed === "") return;
    this.text.add(this.#layout.restyle?.(this.#owed) ?? this.#owed);
    this.#owed = "";
  }
}

/**
 * A chunk with every reference replaced, ending in a newline. Only a Markdown chunk without lines gives
 * no text at all. A survey must have cut the chunk's cycles and found it within the limits.
 */
export function expand(root: Chunk, layout: Layout = {}): Expansion {
  const expander = new Expander(root.graph, layout);
  expander.writeChunk(root.id, "");
  if (root.header.hasNowebHeader || root.graph.hasLines(root.id)) expander.text.add("\n");
  return { text: expander.text.finish(), spans: expander.spans };
}
