import type { Document, Place } from "./document.js";
import { type Chunk, hasNoLines, type Text } from "./model.js";
import { type Expansion, Spans } from "./spans.js";

/** Line directives, as `notangle -L` writes them. With these, lines are not indented. */
export interface Directives {
  /**
   * What goes before a stretch of code that lies on one line. `column` is white space as wide as what
   * stands left of it, and `isFirst` says that nothing precedes it in its chunk.
   */
  before(document: Document, offset: number, column: string, isFirst: boolean): string;
  /** Told of each line end of a chunk's code. */
  newline(): void;
}

export interface Layout {
  /** Spells an indentation anew. By default it is the document's own tabs, with a space for all else. */
  readonly restyle?: ((indent: string) => string) | undefined;
  readonly directives?: Directives | undefined;
}

const LF = 10;

function blanked(text: string): string {
  return text.replace(/[^\t]/gu, " ");
}

function sourceOf({ document, start, end }: Place): string {
  return document.text.slice(start, end);
}

class Expander {
  readonly spans = new Spans();
  readonly strings: string[] = [];
  readonly #layout: Layout;
  #length = 0;
  /** Indentation that is written only once the line turns out not to be empty. */
  #owed = "";

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** Writes a chunk from the current column, with `indent` before its later lines. */
  writeChunk({ pieces }: Chunk, indent: string): void {
    const margin = this.#layout.directives ? "" : indent;
    // As wide as the source line so far, not the output line: that is noweb's rule.
    let column = indent;
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      const next = pieces[index + 1];
      const lineGoesOn = next !== undefined && next.kind !== "newline";
      switch (piece?.kind) {
        case "text": {
          const code = sourceOf(piece);
          this.#writeText(piece, code, margin, column, index === 0);
          if (!lineGoesOn) break;
          const lastLine = code.lastIndexOf("\n") + 1;
          if (lastLine > 0) column = margin;
          if (lastLine < code.length) column += blanked(code.slice(lastLine));
          break;
        }
        case "reference":
          if (piece.indent !== undefined) this.#owed += piece.indent;
          else if (piece.target) this.#indent();
          if (piece.target) this.writeChunk(piece.target, column + (piece.indent ?? ""));
          this.#owed = "";
          if (lineGoesOn && piece.indent === undefined) column += blanked(sourceOf(piece));
          break;
        case "newline":
          this.#write("\n");
          this.#endLine(margin);
          column = margin;
          break;
        case "pad":
          this.#indent();
          this.#write(" ".repeat(piece.width));
          column += " ".repeat(piece.width);
          break;
      }
    }
  }

  #writeText({ document, start }: Text, code: string, margin: string, column: string, isFirst: boolean): void {
    const { directives } = this.#layout;
    const isOneSpan = margin === "" && directives === undefined;
    for (let at = 0; at < code.length; ) {
      const newline = isOneSpan ? -1 : code.indexOf("\n", at);
      const end = newline === -1 ? code.length : newline + 1;
      if (code.charCodeAt(at) === LF) this.#owed = "";
      else if (directives)
        this.#write(directives.before(document, start + at, at === 0 ? column : "", isFirst && at === 0));
      else this.#indent();
      this.spans.add(this.#length, this.#length + end - at, document, start + at);
      this.#write(code.slice(at, end));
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
    this.#write(this.#layout.restyle?.(this.#owed) ?? this.#owed);
    this.#owed = "";
  }

  #write(text: string): void {
    this.strings.push(text);
    this.#length += text.length;
  }
}

/**
 * A chunk with every reference replaced, ending in a newline. Only a Markdown chunk without lines gives
 * no text at all. A survey must have cut the chunk's cycles and found it within the limits.
 */
export function expand(root: Chunk, layout: Layout = {}): Expansion {
  const expander = new Expander(layout);
  expander.writeChunk(root, "");
  if (root.parts[0].hasNowebHeader || !hasNoLines(root)) expander.strings.push("\n");
  return { text: expander.strings.join(""), spans: expander.spans };
}
