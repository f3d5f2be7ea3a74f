import type { Diagnostic } from "./diagnostic.js";
import type { Document, Place } from "./document.js";
import { indexOrEnd, lineEnd, skipBlanks } from "./lines.js";
import { nearHeaderWarning } from "./near-header.js";
import type { Run } from "./part.js";
import { INDENT, LONE_REFERENCE, NO_CHUNK, PAD, type Pieces, REFERENCE, TEXT, VANISHING_REFERENCE } from "./pieces.js";

/** Whose rules say what is a reference. */
export type ReferenceRules = "markdown" | "noweb" | "notangle" | "entangled" | "none";

/** The chunks that a document can see. */
export interface Names {
  /** A chunk's id, or `NO_CHUNK`. */
  find(name: string): number;
  hasLines(id: number): boolean;
  /** Notes that a chunk is referred to. */
  refer(id: number): void;
  /** False if no name has this length. It spares a line full of `<<` from a look-up for each. */
  hasLength(length: number): boolean;
}

const ENTANGLED_NAME = /^[\p{L}\p{N}\p{M}_:/.-]+$/u;
const LF = 10;
const AT = 64;
const LESS = 60;
const GREATER = 62;

/** Splits the code of one document into text and references. */
export class ReferenceScanner {
  /** What looked like a reference to an undefined chunk, but stays code. */
  readonly doubtful: Place[] = [];
  readonly nearHeaders: Diagnostic[] = [];
  readonly #document: Document;
  readonly #rules: ReferenceRules;
  readonly #names: Names;
  readonly #isNoweb: boolean;
  readonly #index: number;
  readonly #pieces: Pieces;
  /** The text before this offset has been dealt with. */
  #done = 0;
  /** The current line, and its offset. Offsets in the methods below count from there. */
  #line = "";
  #base = 0;
  #hasQuotes = false;
  /** The `]]` last found in the line, or the line's length if there are no more. */
  #quoteCloser = -1;

  /** `index` is the number by which `pieces` knows the document. */
  constructor(document: Document, index: number, rules: ReferenceRules, names: Names, pieces: Pieces) {
    this.#index = index;
    this.#pieces = pieces;
    this.#document = document;
    this.#rules = rules;
    this.#names = names;
    this.#isNoweb = rules === "noweb" || rules === "notangle";
  }

  /** Adds the pieces of one run. */
  scan(run: Run): void {
    this.#done = run.start;
    if (run.pad > 0) this.#pieces.add(PAD, this.#index, 0, run.pad);
    const code = this.#document.text.slice(run.start, run.end);
    let opener = this.#rules === "none" ? -1 : code.indexOf("<<");
    let sign = this.#isNoweb ? code.indexOf("@") : -1;
    while (opener !== -1 || sign !== -1) {
      const found = sign === -1 || (opener !== -1 && opener < sign) ? opener : sign;
      let start = found;
      while (start > 0 && code.charCodeAt(start - 1) !== LF) start--;
      const end = lineEnd(code, found);
      this.#line = code.slice(start, end);
      this.#base = run.start + start;
      if (this.#rules === "entangled") this.#scanEntangledLine(found - start, end === code.length);
      else if (found !== opener || !this.#scanPlainLine(found - start)) this.#scanLine();
      if (opener !== -1 && opener < end) opener = code.indexOf("<<", end);
      if (sign !== -1 && sign < end) sign = code.indexOf("@", end);
    }
    this.#textUpTo(run.end);
  }

  #scanEntangledLine(opener: number, isLast: boolean): void {
    const closer = this.#line.indexOf(">>", opener);
    const name = this.#line.slice(opener + 2, closer);
    if (closer === -1 || !this.#isAlone(opener, closer) || !ENTANGLED_NAME.test(name)) return;
    const target = this.#names.find(name);
    const vanishes = target !== NO_CHUNK && !this.#names.hasLines(target) && !isLast;
    this.#addReference(opener, closer, target, vanishes ? VANISHING_REFERENCE : LONE_REFERENCE);
    if (vanishes) this.#done++;
  }

  /** A short cut for nearly every line that gets here: a defined name that ends it, with no other bracket. */
  #scanPlainLine(opener: number): boolean {
    const line = this.#line;
    const closer = line.length - 2;
    if (
      (opener > 0 && line.charCodeAt(opener - 1) === AT) ||
      line.indexOf(">>", opener) !== closer ||
      line.includes("[[")
    )
      return false;
    const target = this.#names.find(line.slice(opener + 2, closer));
    if (target !== NO_CHUNK) this.#addReference(opener, closer, target);
    return target !== NO_CHUNK;
  }

  #scanLine(): void {
    const line = this.#line;
    const near =
      this.#rules === "markdown" &&
      /^<<.*>>\+?=\s*$/.test(line) &&
      nearHeaderWarning(this.#document, this.#base, this.#base + line.length, true);
    if (near) this.nearHeaders.push(near);
    this.#hasQuotes = this.#isNoweb && line.includes("[[");
    this.#quoteCloser = -1;
    let at = 0;
    let mayOpen = true;
    if (this.#isNoweb && line.startsWith("@@")) {
      this.#dropEscape(0);
      at = 2;
    }
    while (at < line.length) {
      if (this.#isEscape(at)) {
        this.#dropEscape(at);
        at += 3;
      } else if (mayOpen && line.charCodeAt(at) === LESS && line.charCodeAt(at + 1) === LESS) {
        const closer = this.#findCloser(at + 2);
        if (closer !== -1) at = this.#resolve(at, closer);
        else if (this.#rules === "notangle") return;
        else mayOpen = false;
      } else {
        at++;
      }
    }
  }

  #isEscape(at: number): boolean {
    const line = this.#line;
    return (
      line.charCodeAt(at) === AT && (line.startsWith("<<", at + 1) || (this.#isNoweb && line.startsWith(">>", at + 1)))
    );
  }

  /** The `>>` that ends a name starting at `from`, or -1. In noweb, `[[…]]` in a name hides `>>`. */
  #findCloser(from: number): number {
    const line = this.#line;
    const first = line.indexOf(">>", from);
    if (!this.#hasQuotes) return first;
    let at = from;
    let closer = first;
    while (closer !== -1) {
      const quote = line.slice(at, closer).indexOf("[[");
      if (quote === -1) return closer;
      if (this.#quoteCloser < at + quote + 2) this.#quoteCloser = indexOrEnd(line, "]]", at + quote + 2);
      if (this.#quoteCloser === line.length) break;
      at = this.#quoteCloser + 2;
      if (at > closer) closer = line.indexOf(">>", at);
    }
    return this.#rules === "notangle" ? -1 : first;
  }

  /** Decides what the text from a `<<` to a `>>` is, and says where to go on. */
  #resolve(opener: number, closer: number): number {
    const name = this.#line.slice(opener + 2, closer);
    const target = this.#names.find(name);
    if (target !== NO_CHUNK || this.#rules === "notangle") return this.#addReference(opener, closer, target);

    // The name may start at a later `<<`, as in `Array<<<item>>>`, or end in `>`, as in `<<Map<K>>>`.
    const line = this.#line;
    const escapes: number[] = [];
    let innermost = opener;
    for (let at = opener; at < closer; at++) {
      if (this.#isEscape(at)) {
        escapes.push(at);
        at += 2;
      } else if (line.startsWith("<<", at)) {
        innermost = at;
        const end = this.#definedEnd(at, closer);
        if (end === -1) continue;
        for (const sign of escapes) this.#dropEscape(sign);
        const inner = line.slice(at + 2, end);
        return this.#addReference(at, end, this.#names.find(inner));
      }
    }
    const isEscaped = (escapes.at(-1) ?? -1) > innermost;
    if (!isEscaped && this.#isAlone(opener, closer)) return this.#addReference(opener, closer, NO_CHUNK);
    for (const sign of escapes) this.#dropEscape(sign);
    const inner = line.slice(innermost + 2, closer);
    if (isEscaped || inner.startsWith(" ") || inner.endsWith(" ")) return closer + 2;
    if (this.#isNoweb) return this.#addReference(innermost, closer, NO_CHUNK);
    this.doubtful.push({ document: this.#document, start: this.#base + innermost, end: this.#base + closer + 2 });
    return closer + 2;
  }

  /** The closer, `closer` or one of the few that overlap it, with which a defined name starts at `opener`; else -1. */
  #definedEnd(opener: number, closer: number): number {
    for (let end = closer; end < closer + 4 && this.#line.charCodeAt(end + 1) === GREATER; end++) {
      if (this.#names.hasLength(end - opener - 2) && this.#names.find(this.#line.slice(opener + 2, end)) !== NO_CHUNK)
        return end;
    }
    return -1;
  }

  #isAlone(opener: number, closer: number): boolean {
    const line = this.#line;
    return skipBlanks(line, closer + 2, line.length) === line.length && skipBlanks(line, 0, opener) === opener;
  }

  #addReference(opener: number, closer: number, target: number, loneKind = LONE_REFERENCE): number {
    const base = this.#base;
    const isAlone = this.#rules !== "notangle" && this.#isAlone(opener, closer);
    this.#textUpTo(isAlone ? base : base + opener);
    if (isAlone && opener > 0) this.#pieces.add(INDENT, this.#index, base, base + opener);
    this.#pieces.add(isAlone ? loneKind : REFERENCE, this.#index, base + opener, base + closer + 2, target);
    this.#done = base + (isAlone ? this.#line.length : closer + 2);
    if (target !== NO_CHUNK) this.#names.refer(target);
    return closer + 2;
  }

  #dropEscape(at: number): void {
    this.#textUpTo(this.#base + at);
    this.#done++;
  }

  #textUpTo(end: number): void {
    if (end > this.#done) this.#pieces.add(TEXT, this.#index, this.#done, end);
    this.#done = end;
  }
}
