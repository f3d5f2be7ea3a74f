import type { Document, Range } from "../document.js";
import { type Lines, skipBlanks } from "../lines.js";
import { Cursor } from "./cursor.js";
import { isOnlyDefinitions } from "./definitions.js";
import { type HtmlBlock, htmlBlockOf } from "./html.js";
import { type Fence, type HiddenOpener, type Opener, OpenFence, openerAfterSpace } from "./open-fence.js";

/** A block quote, or a list item whose content is indented by `width`. */
interface Container {
  readonly width: number | "quote";
  isEmpty: boolean;
}

const CODE_INDENT = 4;
const NO_BREAK_SPACE = 160;
const [HASH, STAR, PLUS, DASH, LESS, EQUALS, GREATER, BRACKET, UNDERSCORE, BACKTICK, TILDE] = Array.from(
  "#*+-<=>[_`~",
  (character) => character.charCodeAt(0),
);
const HEADING = /#{1,6}(?=[ \t\n]|$)/y;
const UNDERLINE = /(?:=+|-+)[ \t]*(?=\n|$)/y;
const LIST_MARKER = /(?:[-+*]|(\d{1,9})[.)])(?=[ \t\n]|$)/y;

/**
 * CommonMark's block structure, a line at a time, with only as much kept as decides where fences are.
 * Where remark-parse departs from the specification this follows remark-parse, which weaves the same text.
 */
class BlockScanner {
  readonly hidden: HiddenOpener[] = [];
  readonly #text: string;
  readonly #lines: Lines;
  readonly #onFence: (fence: Fence) => void;
  readonly #onLiteral: ((line: Range) => void) | undefined;
  readonly #cursor: Cursor;
  readonly #containers: Container[] = [];
  #leaf: "none" | "paragraph" | "indented" | "html" | "fence" = "none";
  #html: HtmlBlock | undefined;
  #fence: OpenFence | undefined;
  /** The open paragraph's lines, kept only if it may be link definitions. */
  #definitions: string[] | undefined;
  #wasBlank = false;
  /** No thematic break starts before this offset. Remembering it keeps `- - - - x` linear. */
  #noRuleBefore = 0;

  constructor({ text, lines }: Document, onFence: (fence: Fence) => void, onLiteral?: (line: Range) => void) {
    this.#onLiteral = onLiteral;
    this.#lines = lines;
    this.#onFence = onFence;
    this.#text = text;
    this.#cursor = new Cursor(text);
  }

  scan(from: number): void {
    const text = this.#text;
    const lines = this.#lines;
    for (let line = lines.lineAt(from); Math.max(from, lines.start(line)) < text.length; line++) {
      if (this.#containers.length === 0 && this.#takePlainLine(lines.start(line), lines.end(line))) continue;
      this.#cursor.startLine(lines.start(line), lines.end(line));
      const isBlank = this.#cursor.isBlank;
      const matched = this.#matchContainers();
      if (matched < this.#containers.length || !this.#continueLeaf()) {
        const cutShort = this.#leaf === "fence" ? this.#fence : undefined;
        this.#openBlocks(matched);
        if (cutShort) this.#onFence(cutShort.finish(false, this.#containers.length === matched));
      }
      this.#wasBlank = isBlank;
      if (this.#leaf === "indented" || this.#leaf === "html")
        this.#onLiteral?.({ start: lines.start(line), end: lines.end(line) });
    }
    const endsAbruptly = !text.endsWith("\n") || this.#containers.some(({ width }) => width === "quote");
    if (this.#leaf === "fence" && this.#fence) this.#onFence(this.#fence.finish(false, endsAbruptly));
  }

  /** A short cut for most lines outside containers: code in a fence, empty lines, and prose that starts with a letter. */
  #takePlainLine(start: number, end: number): boolean {
    const text = this.#text;
    if (this.#leaf === "fence") {
      const fence = this.#fence as OpenFence;
      if (fence.indent > 0 || text.charCodeAt(skipBlanks(text, start, end)) === text.charCodeAt(fence.opener.start))
        return false;
      fence.addLine(start, end, 0);
      return true;
    }
    if (this.#leaf === "html" || this.#leaf === "indented" || this.#definitions !== undefined) return false;
    const letter = text.charCodeAt(start) | 32;
    if (start < end && (letter < 97 || letter > 122)) return false;
    this.#leaf = start === end ? "none" : "paragraph";
    return true;
  }

  /** Takes the prefixes of the open containers, and says how many the line continues. */
  #matchContainers(): number {
    const cursor = this.#cursor;
    // What outlasted one blank line outlasts the next, so deep lists cost nothing here.
    const allOutlast = this.#wasBlank && cursor.isBlank;
    let matched = 0;
    for (const container of this.#containers) {
      if (allOutlast && cursor.indent === 0) return this.#containers.length;
      if (container.width === "quote") {
        if (!this.#takeQuoteMarker()) break;
      } else if (cursor.isBlank ? container.isEmpty : cursor.indent < container.width) {
        break;
      } else {
        container.isEmpty = false;
        cursor.takeIndent(container.width);
      }
      matched++;
    }
    return matched;
  }

  #takeQuoteMarker(): boolean {
    const cursor = this.#cursor;
    if (cursor.indent >= CODE_INDENT || cursor.code !== GREATER) return false;
    cursor.takeMarker(1);
    cursor.takeIndent(1);
    return true;
  }

  /** Gives the line to an open fence or HTML block, if there is one. */
  #continueLeaf(): boolean {
    if (this.#leaf === "fence") this.#continueFence(this.#fence as OpenFence);
    else if (this.#leaf === "html") this.#continueHtml();
    else return false;
    return true;
  }

  #continueFence(fence: OpenFence): void {
    const cursor = this.#cursor;
    const { start, infoStart } = fence.opener;
    if (cursor.indent < CODE_INDENT && cursor.code === this.#text.charCodeAt(start)) {
      const end = this.#endOfRepeats();
      if (end - cursor.first >= infoStart - start && skipBlanks(this.#text, end, cursor.end) === cursor.end) {
        this.#leaf = "none";
        this.#onFence(fence.finish(true, false));
        return;
      }
      if (end - cursor.first >= infoStart - start) this.#noteHidden(fence.opener);
    }
    cursor.takeIndent(fence.indent);
    const pad = cursor.tabRest;
    fence.addLine(pad > 0 ? cursor.at + 1 : cursor.at, cursor.end, pad);
  }

  #continueHtml(): void {
    const cursor = this.#cursor;
    const closer = this.#html?.closer;
    if (closer ? closer.test(this.#restOfLine()) : cursor.isBlank) {
      this.#leaf = "none";
      this.#onLiteral?.({ start: cursor.first, end: cursor.end });
    } else if (!closer) this.#noteHidden("html");
  }

  /** Reads what the line opens, below the `matched` containers that it continues. */
  #openBlocks(matched: number): void {
    const cursor = this.#cursor;
    let depth = matched;
    const continuesAll = matched === this.#containers.length;
    const interrupts = continuesAll && (this.#leaf === "paragraph" || this.#leaf === "indented");
    while (!cursor.isBlank && cursor.indent < CODE_INDENT) {
      if (this.#openLeaf(depth)) return;
      const container = this.#takeQuoteMarker()
        ? { width: "quote" as const, isEmpty: false }
        : this.#takeItem(interrupts);
      if (container === undefined) break;
      this.#closeBelow(depth++);
      this.#containers.push(container);
    }
    if (cursor.isBlank) {
      if (this.#leaf !== "indented" || depth < this.#containers.length) this.#closeBelow(depth);
      return;
    }
    if (this.#leaf === "paragraph") {
      this.#definitions?.push(this.#restOfLine());
    } else {
      const isLazy = depth < this.#containers.length;
      this.#closeBelow(depth);
      if (cursor.indent < CODE_INDENT) this.#openParagraph();
      else if (!isLazy) this.#leaf = "indented";
    }
    if (cursor.indent >= CODE_INDENT) this.#noteHidden("indentation");
    else if (cursor.code === NO_BREAK_SPACE)
      this.hidden.push(...openerAfterSpace(this.#text, cursor.first, cursor.end));
  }

  #openParagraph(): void {
    this.#leaf = "paragraph";
    this.#definitions = this.#cursor.code === BRACKET ? [this.#restOfLine()] : undefined;
  }

  #closeBelow(depth: number): void {
    if (depth < this.#containers.length) this.#containers.length = depth;
    this.#leaf = "none";
    this.#definitions = undefined;
  }

  /** Opens a fence or an HTML block, or takes a heading or a thematic break. */
  #openLeaf(depth: number): boolean {
    const cursor = this.#cursor;
    switch (cursor.code) {
      case BACKTICK:
      case TILDE:
        return this.#openFence(depth);
      case LESS:
        return this.#openHtml(depth);
      case HASH:
        if (!cursor.match(HEADING)) return false;
        break;
      case EQUALS:
      case DASH:
      case STAR:
      case UNDERSCORE:
        if (!this.#isUnderline(depth) && !this.#isRule()) return false;
        break;
      default:
        return false;
    }
    this.#closeBelow(depth);
    return true;
  }

  #openFence(depth: number): boolean {
    const opener = this.#opener();
    if (opener === undefined) return false;
    this.#closeBelow(depth);
    this.#leaf = "fence";
    this.#fence = new OpenFence(opener, this.#cursor.indent);
    return true;
  }

  #openHtml(depth: number): boolean {
    const html = htmlBlockOf(this.#restOfLine());
    if (html === undefined) return false;
    if (!html.yieldsToParagraph || this.#leaf !== "paragraph") this.#closeBelow(depth);
    else if (depth === this.#containers.length) return false;
    this.#leaf = "html";
    this.#html = html;
    this.#continueHtml();
    return true;
  }

  #isUnderline(depth: number): boolean {
    if (this.#leaf !== "paragraph" || depth < this.#containers.length || !this.#cursor.match(UNDERLINE)) return false;
    return this.#definitions === undefined || !isOnlyDefinitions(this.#definitions);
  }

  #isRule(): boolean {
    const { code, first, end } = this.#cursor;
    if (code === EQUALS || first < this.#noRuleBefore) return false;
    let marks = 0;
    let at = first;
    for (; at < end && this.#text.charCodeAt(at) === code; at = skipBlanks(this.#text, at + 1, end)) marks++;
    this.#noRuleBefore = at;
    return at === end && marks >= 3;
  }

  #takeItem(interrupts: boolean): Container | undefined {
    const cursor = this.#cursor;
    const { code } = cursor;
    const mayBeMarker = code === DASH || code === STAR || code === PLUS || (code >= 48 && code <= 57);
    const marker = mayBeMarker ? cursor.match(LIST_MARKER) : null;
    if (marker === null) return undefined;
    const { length } = marker[0];
    const isEmpty = skipBlanks(this.#text, cursor.first + length, cursor.end) === cursor.end;
    if (interrupts && (isEmpty || (marker[1] ?? "1") !== "1")) return undefined;
    const before = cursor.indent;
    cursor.takeMarker(length);
    const gap = isEmpty || cursor.indent > CODE_INDENT ? 1 : cursor.indent;
    cursor.takeIndent(gap);
    return { width: before + length + gap, isEmpty };
  }

  #opener(): Opener | undefined {
    const { code, first, end } = this.#cursor;
    if (code !== BACKTICK && code !== TILDE) return undefined;
    const infoStart = this.#endOfRepeats();
    if (infoStart - first < 3 || (code === BACKTICK && this.#text.slice(infoStart, end).includes("`")))
      return undefined;
    return { start: first, infoStart, end };
  }

  #noteHidden(by: HiddenOpener["by"]): void {
    const opener = this.#opener();
    if (opener) this.hidden.push({ ...opener, by });
  }

  #endOfRepeats(): number {
    const { code, first } = this.#cursor;
    let end = first;
    while (this.#text.charCodeAt(end) === code) end++;
    return end;
  }

  #restOfLine(): string {
    return this.#text.slice(this.#cursor.first, this.#cursor.end);
  }
}

/**
 * Gives each fenced code block of a Markdown document to `onFence`, starting at the line at `from`.
 * Returns the lines that only look like the start of one. `onLiteral` gets each line of indented code or of an HTML block.
 */
export function findFences(
  document: Document,
  from: number,
  onFence: (fence: Fence) => void,
  onLiteral?: (line: Range) => void,
): HiddenOpener[] {
  const scanner = new BlockScanner(document, onFence, onLiteral);
  scanner.scan(from);
  return scanner.hidden;
}
