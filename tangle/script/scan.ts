import type { Range } from "../document.js";
import { LookBehind } from "./look-behind.js";

export interface ScriptScan {
  /**
   * Where a line that starts is not code: templates, strings, block comments and JSX text that hold
   * a line end. In order, without overlap. A template counts whole, its `${…}` too.
   */
  readonly opaque: Range[];
  /** In order. */
  readonly comments: Range[];
  /** Regular expressions, without their flags. */
  readonly regexes: Range[];
}

/** What the scanner is inside of. `code` is the file itself, or code in braces within JSX or a template. */
type Frame =
  { readonly kind: "code"; braces: number } | { readonly kind: "template"; readonly start: number } | Element;

/** A `<` taken for JSX on trial, with all that is needed to go back if it is a type's bracket after all. */
interface Element {
  readonly kind: "element";
  readonly start: number;
  readonly name: string;
  readonly opaqueCount: number;
  readonly commentCount: number;
  readonly parenCount: number;
  inTag: boolean;
}

const STOPS_IN_CODE = Uint8Array.from({ length: 128 }, (_, code) =>
  Number("\"'`/{}()<".includes(String.fromCharCode(code))),
);
const IN_TEMPLATE = /[`\\]|\$\{/g;
const IN_CHILDREN = /[<>{}]/g;
const LINE_TERMINATOR = /[\n\r\u2028\u2029]/g;
const IN_STRING = /["'\\\n\r]/g;
const IN_REGEX = /[/[\]\\\n\r]/g;
const TAG_OPENER = /<\s*([\p{ID_Start}$_][\p{ID_Continue}$.:-]*|(?=>))/uy;
const TAG_CLOSER = /<\/\s*([\p{ID_Continue}$.:-]*)\s*>/uy;
const TAG_FILLER = /[\s\p{ID_Continue}$.:=-]*/uy;
/** How many times over the text may be scanned again for JSX that was none. */
const RETRY_ALLOWANCE = 8;

/** Stops in code are so close together that a loop beats a regular expression. */
function nextStopInCode(text: string, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 128 && STOPS_IN_CODE[code] === 1) break;
  }
  return at;
}

/**
 * Finds what is not code in JavaScript or TypeScript. It is not a tokenizer: it stops only at characters
 * that open or close something, because a tokenizer would take longer than all the rest of a tangle.
 */
class Scanner {
  readonly opaque: Range[] = [];
  readonly comments: Range[] = [];
  readonly regexes: Range[] = [];
  readonly #text: string;
  readonly #jsx: boolean;
  readonly #behind: LookBehind;
  readonly #frames: Frame[] = [{ kind: "code", braces: 0 }];
  readonly #parens: number[] = [];
  readonly #notElements = new Set<number>();
  #at = 0;
  #retries: number;

  constructor(text: string, jsx: boolean) {
    this.#text = text;
    this.#jsx = jsx;
    this.#behind = new LookBehind(text);
    this.#retries = text.length * RETRY_ALLOWANCE + 100_000;
  }

  scan(): void {
    const { length } = this.#text;
    if (this.#text.startsWith("#!")) this.#skipComment(0, this.#find(LINE_TERMINATOR, 0));
    for (;;) {
      const frame = this.#frames.at(-1) as Frame;
      if (this.#at < length) {
        if (frame.kind === "code") this.#scanCode(frame);
        else if (frame.kind === "template") this.#scanTemplate(frame.start);
        else if (frame.inTag) this.#scanTag(frame);
        else this.#scanChildren(frame);
      } else if (frame.kind === "element") {
        this.#retreat();
      } else {
        if (frame.kind === "template") this.#addOpaque(frame.start, length + 1);
        this.#frames.pop();
        if (this.#frames.length === 0) return;
      }
    }
  }

  /** The offset of the last character of the next match, or the text's length. */
  #find(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.#text) ? pattern.lastIndex - 1 : this.#text.length;
  }

  /** Scans until a frame opens or closes. */
  #scanCode(frame: { braces: number }): void {
    const text = this.#text;
    for (;;) {
      const at = nextStopInCode(text, this.#at);
      this.#at = at + 1;
      switch (text[at]) {
        case "(":
          this.#parens.push(at);
          break;
        case ")":
          this.#behind.lastOpenParen = this.#parens.pop() ?? 0;
          break;
        case "{":
          frame.braces++;
          break;
        case "}":
          if (frame.braces-- > 0 || this.#frames.length === 1) break;
          this.#frames.pop();
          return;
        case "`":
          this.#frames.push({ kind: "template", start: at });
          return;
        case "/":
          if (!this.#scanComment(at) && this.#behind.expectsOperand(at)) this.#scanRegex(at);
          break;
        case "<":
          if (this.#jsx && !this.#notElements.has(at) && this.#behind.expectsOperand(at) && this.#openElement(at))
            return;
          break;
        case undefined:
          return;
        default:
          this.#scanString(at);
      }
    }
  }

  #scanString(start: number): void {
    const text = this.#text;
    let at = this.#find(IN_STRING, start + 1);
    while (at < text.length && text[at] !== text[start] && text[at] !== "\n" && text[at] !== "\r") {
      const escaped = text.startsWith("\r\n", at + 1) ? 2 : 1;
      at = this.#find(IN_STRING, at + 1 + (text[at] === "\\" ? escaped : 0));
    }
    this.#at = at + 1;
    this.#addOpaque(start, at + 1 - (text[at] === text[start] ? 0 : 1));
  }

  /** A `/` that nothing closes on its line is a division after all. */
  #scanRegex(start: number): void {
    const text = this.#text;
    let inClass = false;
    let at = this.#find(IN_REGEX, start + 1);
    for (; at < text.length && text[at] !== "\n" && text[at] !== "\r"; at = this.#find(IN_REGEX, at + 1)) {
      if (text[at] === "\\") at++;
      else if (text[at] !== "/") inClass = text[at] === "[";
      else if (!inClass) {
        this.#at = at + 1;
        this.#behind.operandEnd = at + 1;
        this.regexes.push({ start, end: at + 1 });
        return;
      }
    }
    this.#spendRetries(start, at);
  }

  #scanComment(start: number): boolean {
    const text = this.#text;
    if (text[start + 1] === "/") {
      this.#skipComment(start, this.#find(LINE_TERMINATOR, start));
    } else if (text[start + 1] === "*") {
      const closer = text.indexOf("*/", start + 2);
      this.#skipComment(start, closer === -1 ? text.length : closer + 2);
      this.#addOpaque(start, this.#at);
    } else {
      return false;
    }
    return true;
  }

  #skipComment(start: number, end: number): void {
    this.comments.push({ start, end });
    this.#behind.comments.set(end, start);
    this.#at = end;
  }

  #scanTemplate(start: number): void {
    const at = this.#find(IN_TEMPLATE, this.#at);
    this.#at = at + 1;
    if (this.#text[at] === "\\") {
      this.#at++;
    } else if (this.#text[at] === "{") {
      this.#frames.push({ kind: "code", braces: 0 });
    } else if (this.#text[at] === "`") {
      this.#frames.pop();
      this.#addOpaque(start, at + 1);
    }
  }

  #openElement(start: number): boolean {
    TAG_OPENER.lastIndex = start;
    const name = TAG_OPENER.exec(this.#text)?.[1];
    if (name === undefined) return false;
    this.#at = TAG_OPENER.lastIndex;
    const counts = {
      opaqueCount: this.opaque.length,
      commentCount: this.comments.length,
      parenCount: this.#parens.length,
    };
    this.#frames.push({ kind: "element", start, name, inTag: true, ...counts });
    if (this.#text[this.#at] === "<") this.#skipTypeArguments();
    return true;
  }

  /** Passes the `<Row>` of `<Table<Row> rows={…}>`. */
  #skipTypeArguments(): void {
    const text = this.#text;
    let depth = 0;
    do {
      if (text[this.#at] === "<") depth++;
      else if (text[this.#at] === ">" && text[this.#at - 1] !== "=") depth--;
      this.#at++;
    } while (depth > 0 && this.#at < text.length);
  }

  #scanTag(element: Element): void {
    const text = this.#text;
    const at = this.#find(TAG_FILLER, this.#at) + 1;
    const character = text[at];
    this.#at = at + 1;
    if (character === ">") {
      element.inTag = false;
    } else if (character === "{") {
      this.#frames.push({ kind: "code", braces: 0 });
    } else if (character === '"' || character === "'") {
      this.#at = text.indexOf(character, at + 1) + 1 || text.length;
      this.#addOpaque(at, this.#at);
    } else if (text.startsWith("/>", at)) {
      this.#closeElement(at + 2);
    } else if (!(character === "/" && this.#scanComment(at)) && !(character === "<" && this.#openElement(at))) {
      this.#retreat();
    }
  }

  #scanChildren(element: Element): void {
    const text = this.#text;
    const at = this.#find(IN_CHILDREN, this.#at);
    // From the `>` or `}` before the text to the `<` or `{` after it: a line that starts at that one is in the text too.
    this.#addOpaque(this.#at - 1, at + 1);
    this.#at = at + 1;
    TAG_CLOSER.lastIndex = at;
    if (text[at] === "{") this.#frames.push({ kind: "code", braces: 0 });
    else if (TAG_CLOSER.exec(text)?.[1] === element.name) this.#closeElement(TAG_CLOSER.lastIndex);
    else if (text[at] !== "<" || !this.#openElement(at)) this.#retreat();
  }

  #closeElement(end: number): void {
    this.#frames.pop();
    this.#at = end;
    this.#behind.operandEnd = end;
  }

  /** The open elements are not JSX: go back to the `<` in code that began them, and take it for an operator. */
  #retreat(): void {
    let element: Element;
    do {
      element = this.#frames.pop() as Element;
      this.#notElements.add(element.start);
    } while (this.#frames.at(-1)?.kind === "element");
    const reached = this.#at;
    this.opaque.length = element.opaqueCount;
    for (const { end } of this.comments.splice(element.commentCount)) this.#behind.comments.delete(end);
    while ((this.regexes.at(-1)?.start ?? -1) > element.start) this.regexes.pop();
    this.#parens.splice(element.parenCount);
    this.#at = element.start + 1;
    this.#spendRetries(element.start, reached);
  }

  /** Keeps time linear on text that is not a program: once the allowance is spent, the rest counts as opaque. */
  #spendRetries(start: number, reached: number): void {
    this.#retries -= reached - start;
    if (this.#retries >= 0) return;
    this.#at = this.#text.length;
    const outermost = this.#frames[1];
    this.#frames.length = 1;
    this.#addOpaque(outermost && outermost.kind !== "code" ? outermost.start : start, this.#text.length + 1);
  }

  #addOpaque(start: number, end: number): void {
    if (!this.#text.slice(start, end).includes("\n")) return;
    while ((this.opaque.at(-1)?.start ?? -1) >= start) this.opaque.pop();
    this.opaque.push({ start, end });
  }
}

export function scanScript(text: string, jsx: boolean): ScriptScan {
  const scanner = new Scanner(text, jsx);
  scanner.scan();
  return { opaque: scanner.opaque, comments: scanner.comments, regexes: scanner.regexes };
}

/** Makes a test of whether an offset is inside a range, past its first character. Ask in rising order. */
export function insideTest(ranges: readonly Range[]): (offset: number) => boolean {
  let next = 0;
  return (offset) => {
    while (next < ranges.length && (ranges[next] as Range).end <= offset) next++;
    return next < ranges.length && (ranges[next] as Range).start < offset;
  };
}
