import { type Diagnostic, error } from "../diagnostic.js";
import type { Document } from "../document.js";

/** What matters in each state. A quote ends at the last two of a run of `]`. */
const IN_PROSE = /@(?:<<|>>|\[\[|\]\])|<<|\[\[/g;
const IN_QUOTE = /@(?:<<|>>)|<<|\]\]+/g;
const IN_QUOTED_NAME = /\[\[|\]\]+|>>/g;
const IN_NAME_QUOTE = /\]\]+/g;

/** Finds the two errors for which notangle rejects prose: a bare `<<`, and a `[[` that is never closed. */
export class ProseChecker {
  readonly #document: Document;
  readonly #diagnostics: Diagnostic[];
  /** Where the open quote starts. Quotes may span lines. */
  #quote: number | undefined;

  constructor(document: Document, diagnostics: Diagnostic[]) {
    this.#document = document;
    this.#diagnostics = diagnostics;
  }

  checkLine(start: number, end: number): void {
    const line = this.#document.text.slice(start, end);
    let state = this.#quote === undefined ? IN_PROSE : IN_QUOTE;
    state.lastIndex = line.startsWith("@@") ? 2 : 0;
    for (let match = state.exec(line); match !== null; match = state.exec(line)) {
      const at = state.lastIndex;
      state = this.#step(state, match[0], start + match.index);
      state.lastIndex = at;
    }
  }

  endProse(): void {
    if (this.#quote !== undefined)
      this.#report("open quote [[ is never closed", this.#quote, "close it with ]], or write @[[");
    this.#quote = undefined;
  }

  #step(state: RegExp, token: string, offset: number): RegExp {
    if (token[0] === "@") return state;
    if (state === IN_NAME_QUOTE) return IN_QUOTED_NAME;
    if (token === ">>") return IN_QUOTE;
    if (token === "<<") {
      if (state === IN_QUOTE) return IN_QUOTED_NAME;
      this.#report(
        "unescaped << in prose",
        offset,
        "write @<< for a literal <<; if this is a chunk header, end the line with >>=",
      );
      return state;
    }
    if (token === "[[") {
      if (state === IN_QUOTED_NAME) return IN_NAME_QUOTE;
      this.#quote = offset;
      return IN_QUOTE;
    }
    this.#quote = undefined;
    return IN_PROSE;
  }

  #report(message: string, start: number, fix: string): void {
    this.#diagnostics.push(error(message, { document: this.#document, start, end: start + 2 }, { fix }));
  }
}
