// A document's prose, with tokens for its chunks, in pieces that can be parsed apart.

import type { Chunk } from "../../../../tangle/chunk.js";
import type { Document } from "../../../../tangle/document.js";
import { quickHash } from "../../../platform/hash.js";
import type { Entry } from "../../../project/cross-references.js";
import { type Slots, TOKEN_START } from "./slots.js";

/** Parsers take more than linear time, so a long document is cut after a chunk, into pieces of between these lengths. */
const SHORTEST = 8000;
const LONGEST = 32_000;

const NAME = /<<(?!<)((?:(?!<<|>>).){1,1000})>>/.source;
const IN_MARKDOWN = new RegExp(`${TOKEN_START}|@<<|${NAME}`, "g");
/** A name that has quotes of its own, which do not end a quote around it. */
const QUOTING_NAME = /<<(?:\[\[[^\]\n]{0,200}\]\]+(?!\])|(?!\[\[|\]\]|>>).){1,1000}>>/.source;
/** A quote ends at the last two of a run of `]`, and within its paragraph. */
const IN_NOWEB = new RegExp(
  `${TOKEN_START}|^@@|@(?:<<|>>|\\[\\[|\\]\\])|${NAME}|\\[\\[(${QUOTING_NAME}|(?:(?!\\n\\n)[^]){1,2000}?)\\]\\](?!\\])`,
  "gm",
);

/** The chunk that a name in the prose means. */
type Find = (name: string) => Chunk | undefined;

export class ProseSource {
  readonly #document: Document;
  readonly #find: Find;
  readonly #slots: Slots;
  readonly #pieces = [""];

  constructor(document: Document, find: Find, slots: Slots) {
    this.#document = document;
    this.#find = find;
    this.#slots = slots;
  }

  /** Each chunk keeps its fence, which holds its place in a list or a quote. Its token is the language. */
  ofMarkdown(entries: readonly Entry[]): string[] {
    const { text, lines } = this.#document;
    let done = 0;
    for (const entry of entries) {
      const { start, end: headerEnd, body } = entry.part;
      const [fence = ""] = /^(?:`+|~+)/.exec(text.slice(start, headerEnd)) ?? [];
      this.#add(this.#withTokens(text.slice(done, start), IN_MARKDOWN) + fence + this.#tokenOf(entry));
      this.#add(text.slice(headerEnd, body?.start ?? headerEnd));
      done = entry.end;
      const closer = new RegExp(`\\n${fence}+[ \\t]*\\n`, "y");
      closer.lastIndex = done;
      if (lines.positionAt(start).column > 0 || !closer.test(text)) continue;
      this.#add(text.slice(done, closer.lastIndex));
      this.#mayCut(entry);
      done = closer.lastIndex;
    }
    this.#add(this.#withTokens(text.slice(done), IN_MARKDOWN));
    return this.#pieces;
  }

  /** Each chunk becomes a paragraph of one token. */
  ofNoweb(entries: readonly Entry[]): string[] {
    const { text } = this.#document;
    let done = 0;
    const addProse = (end: number): void => {
      const prose = text
        .slice(done, end)
        .replace(/^@ %def .*\n?/gm, "")
        .replace(/^@(?:[ \t]|$)/gm, "\n");
      this.#add(this.#withTokens(prose, IN_NOWEB));
    };
    for (const entry of entries) {
      addProse(entry.part.start);
      this.#add(`\n\n${this.#tokenOf(entry)}\n\n`);
      this.#mayCut(entry);
      done = entry.end;
    }
    addProse(text.length);
    return this.#pieces;
  }

  #add(text: string): void {
    this.#pieces[this.#pieces.length - 1] += text;
  }

  /** The chunk's name has a say, so that an edit leaves the other pieces as they were. */
  #mayCut({ anchor }: Entry): void {
    const { length } = this.#pieces.at(-1) as string;
    if (length > LONGEST || (length > SHORTEST && quickHash(anchor) % 32 === 0)) this.#pieces.push("");
  }

  #tokenOf(entry: Entry): string {
    return this.#slots.add({ kind: "part", written: "", entry });
  }

  #withTokens(prose: string, pattern: RegExp): string {
    const isNoweb = pattern === IN_NOWEB;
    return prose.replace(pattern, (written: string, name: string | undefined, quoted: string | number | undefined) => {
      const code = typeof quoted === "string" ? quoted : undefined;
      const wanted = name ?? /^<<(.*)>>$/.exec(code ?? "")?.[1];
      const chunk = wanted === undefined ? undefined : this.#find(wanted);
      if (chunk) return this.#slots.add({ kind: "name", written, chunk });
      if (code !== undefined) return this.#slots.add({ kind: "code", written, code: code.replace(/@(<<|>>)/g, "$1") });
      // In Markdown this may be maths or a link in angle brackets.
      if (!isNoweb && name !== undefined && /[$`]|:\/\//.test(name)) return written;
      return this.#slots.add({ kind: "text", written: isNoweb ? written.replace(/^@/, "") : written });
    });
  }
}
