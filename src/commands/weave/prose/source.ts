// A document's prose, with tokens for its chunks, in pieces that can be parsed apart.

import type { Chunk } from "../../../../tangle/chunk.js";
import type { Document } from "../../../../tangle/document.js";
import { expand } from "../../../../tangle/expand.js";
import { CHUNK_NAME, NOWEB_MARKS, withoutSigns } from "../../../../tangle/noweb/prose-marks.js";
import { endOf } from "../../../../tangle/part.js";
import type { ProseName } from "../../../../tangle/prose-names.js";
import { quickHash } from "../../../platform/hash.js";
import type { Entry } from "../../../project/cross-references.js";
import type { Quotation } from "../../../workspace/examples/blocks.js";
import type { Meaning } from "../../../workspace/prose/mentions.js";
import { type Slots, TOKEN_START } from "./slots.js";

/** Parsers take more than linear time, so a long document is cut after a chunk, into pieces of between these lengths. */
const SHORTEST = 8000;
const LONGEST = 32_000;

const IN_MARKDOWN = new RegExp(`${TOKEN_START}|@<<|${CHUNK_NAME}`, "g");
const IN_NOWEB = new RegExp(`${TOKEN_START}|${NOWEB_MARKS}`, "gm");

/** What the prose of one document refers to. */
export interface Links {
  /** The chunk that a name means. */
  find(name: string): Chunk | undefined;
  /** The names that mean something in the code, in order. */
  readonly names: readonly (readonly [ProseName, Meaning])[];
  readonly quotations: readonly Quotation[];
}

export class ProseSource {
  readonly #document: Document;
  readonly #links: Links;
  readonly #slots: Slots;
  readonly #pieces = [""];
  #nextName = 0;

  constructor(document: Document, links: Links, slots: Slots) {
    this.#document = document;
    this.#links = links;
    this.#slots = slots;
  }

  /** Each chunk and quotation keeps its fence, which holds its place in a list or a quote. Its token is the language. */
  ofMarkdown(entries: readonly Entry[]): string[] {
    const { text, lines } = this.#document;
    let done = 0;
    const blocks = [
      ...entries.map((entry) => ({ part: entry.part, entry, token: () => this.#tokenOf(entry) })),
      ...this.#links.quotations.map((quotation) => {
        const slot = { kind: "quotation", written: expand(quotation.chunk).text, quotation } as const;
        return { part: quotation.chunk.header, entry: undefined, token: () => this.#slots.add(slot) };
      }),
    ];
    for (const { part, entry, token } of blocks.sort((a, b) => a.part.start - b.part.start)) {
      const { start, end: headerEnd, body } = part;
      const [fence = ""] = /^(?:`+|~+)/.exec(text.slice(start, headerEnd)) ?? [];
      this.#add(this.#prose(done, start, IN_MARKDOWN) + fence + token());
      this.#add(text.slice(headerEnd, body?.start ?? headerEnd));
      done = endOf(part);
      const closer = new RegExp(`\\n${fence}+[ \\t]*\\n`, "y");
      closer.lastIndex = done;
      if (!entry || lines.positionAt(start).column > 0 || !closer.test(text)) continue;
      this.#add(text.slice(done, closer.lastIndex));
      this.#mayCut(entry);
      done = closer.lastIndex;
    }
    this.#add(this.#prose(done, text.length, IN_MARKDOWN));
    return this.#pieces;
  }

  /** Each chunk becomes a paragraph of one token. */
  ofNoweb(entries: readonly Entry[]): string[] {
    const { text } = this.#document;
    let done = 0;
    const addProse = (end: number): void => this.#add(this.#prose(done, end, IN_NOWEB));
    for (const entry of entries) {
      addProse(entry.part.start);
      this.#add(`\n\n${this.#tokenOf(entry)}\n\n`);
      this.#mayCut(entry);
      done = entry.end;
    }
    addProse(text.length);
    return this.#pieces;
  }

  /** A range of the document with tokens for its names. Ranges must be asked for in order. */
  #prose(from: number, to: number, pattern: RegExp): string {
    const { text } = this.#document;
    const plain = (start: number, end: number): string => {
      const prose = text.slice(start, end);
      return this.#withTokens(pattern === IN_NOWEB ? withoutSigns(prose, start === from) : prose, pattern);
    };
    let [done, result] = [from, ""];
    for (; (this.#links.names[this.#nextName]?.[0].start ?? to) < to; this.#nextName++) {
      const [{ written, text: code, isMention }, meaning] = this.#links.names[this.#nextName] as [ProseName, Meaning];
      const slot = { kind: "code", written: text.slice(written.start, written.end), code } as const;
      result += plain(done, written.start) + this.#slots.add({ ...slot, named: { meaning, isMention } });
      done = written.end;
    }
    return result + plain(done, to);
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
      const chunk = wanted === undefined ? undefined : this.#links.find(wanted);
      if (chunk) return this.#slots.add({ kind: "name", written, chunk });
      if (code !== undefined) return this.#slots.add({ kind: "code", written, code: code.replace(/@(<<|>>)/g, "$1") });
      // In Markdown this may be maths or a link in angle brackets.
      if (!isNoweb && name !== undefined && /[$`]|:\/\//.test(name)) return written;
      return this.#slots.add({ kind: "text", written: isNoweb ? written.replace(/^@/, "") : written });
    });
  }
}
