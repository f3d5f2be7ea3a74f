// Admonitions, tabs and definition lists, as MkDocs, VitePress and Docusaurus write them. Their first and last lines
// become paragraphs that start with a token, so what lies between is plain Markdown, even across pieces.
import type { Container, Slots } from "./slots.js";

interface Opening extends Container {
  readonly title: string;
  /** What ends it. Without one, it holds the lines that are indented under it. */
  readonly closer?: RegExp;
  /** Of `<Tabs>`: the labels that its `values` give to its tabs, by value. */
  readonly labels?: ReadonlyMap<string | undefined, string | undefined>;
}

interface Open {
  readonly opening: Opening;
  readonly margin: string;
  /** The columns that its lines lose. JSX takes them from its first line. */
  indent: number | undefined;
}

const FENCE = /^(\s*(?:(?:[-*+]|\d+[.)]) +)?)(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const MAY_HAVE = /^[ \t]*(?:!!!|\?\?\?|===[!+]* |\/\/\/|:[: \t]|<Tab|import Tab)/m;
const TAB_ITEM = /^<TabItem\b((?:[^>"']|"[^"]*"|'[^']*')*)>(.*)$/;
/** A line, or all the lines of a tag for tabs. */
const LINE = /(?:[ \t]*<Tab(?:s|Item)\b(?:[^<>"'`\n]|\n(?![ \t]*\n)|"[^"\n]*"|'[^'\n]*'){0,4000}>)?[^\n]*\n/gy;

/** The string that a JSX attribute or a property has. */
function stringIn(source: string, key: string): string | undefined {
  return new RegExp(`\\b${key}\\s*[=:]\\s*(["'])(.*?)\\1`).exec(source)?.[2];
}

function fenced(line: string): Opening | undefined {
  const [, marks = "", word = "", rest = ""] = /^(:{3,}|\/{3,}) *([a-z][\w-]*)(?![\w.-])(.*)$/i.exec(line) ?? [];
  if (marks === "" || (marks[0] === "/" && !/^\s*(?:\||$)/.test(rest))) return undefined;
  const name = word.toLowerCase();
  const title = rest
    .replace(/\{[^{}]*\}\s*$/, "")
    .replace(/^\s*\||^\[(.*)\]\s*$/, "$1")
    .trim();
  const type = name === "details" || name === "tab" ? name : name === "code-group" || name === "tabs" ? "tabs" : "note";
  return { type, name, title, isMarked: /\{open\}/.test(rest), closer: new RegExp(`^${marks[0]}{${marks.length},}$`) };
}

function openingOf(line: string, followsText: boolean, around: Opening | undefined): Opening | undefined {
  const [, marks, word, title] =
    /^(!!!|\?\?\?\+?) *([\w-]+)(?: +inline(?: +end)?|(?: +[\w-]+)*(?= +"))?(?: +"(.*)")?$/.exec(line) ?? [];
  if (marks && word) {
    const type = marks === "!!!" ? "note" : "details";
    return { type, name: word.toLowerCase(), title: title ?? "", isMarked: marks === "???+", isBare: title === "" };
  }
  const tab = /^===([!+]*) +"(.*)"$/.exec(line);
  if (tab) return { type: "tab", name: "tab", title: tab[2] as string, isMarked: tab[1]?.includes("!") };
  if (/^<Tabs\b[^<]*>$/.test(line)) {
    const labels = new Map(
      line.match(/\{[^{}]*\}/g)?.map((item) => [stringIn(item, "value"), stringIn(item, "label")]),
    );
    return { type: "tabs", name: "jsx", title: "", closer: /^<\/Tabs>$/, labels };
  }
  const attributes = TAB_ITEM.exec(line)?.[1];
  if (attributes !== undefined) {
    const value = stringIn(attributes, "value");
    const label = stringIn(attributes, "label") ?? around?.labels?.get(value) ?? value ?? "";
    return { type: "tab", name: "jsx", title: label, closer: /^<\/TabItem>$/ };
  }
  if (followsText && /^:(?: {3}|\t)\S/.test(line)) return { type: "definition", name: "", title: "" };
  return fenced(line);
}

class Marker {
  readonly #slots: Slots;
  readonly #stack: Open[] = [];
  /** The lines that are still to be read, of those that could end a container. */
  readonly #closers: string[];
  #out: string[] = [];
  #fence: RegExp | undefined;
  /** Where the text of the present list item starts. Four columns more make code. */
  #itemIndent = 0;
  #hasText = false;
  /** The lines just below a `///` may say how the block looks. */
  #mayHaveOptions = false;

  constructor(slots: Slots, source: string) {
    this.#slots = slots;
    this.#closers = (source.match(/^[ \t]*(?::{3,}|\/{3,})[ \t]*$/gm) ?? []).map((line) => line.trim());
  }

  mark(piece: string, isLast: boolean): string {
    this.#out = [];
    for (const [line] of (piece.endsWith("\n") ? piece : `${piece}\n`).matchAll(LINE))
      for (const one of this.#fence ? line.slice(0, -1).split("\n") : [line.slice(0, -1)]) this.#read(one);
    if (isLast && this.#fence === undefined) this.#closeFrom(0);
    return `${this.#out.join("\n")}\n`;
  }

  #emit(margin: string, written: string, container: Container | undefined, title = ""): void {
    this.#out.push("", `${margin}${this.#slots.add({ kind: "container", written, container })} ${title}`, "");
  }

  #closeFrom(depth: number): void {
    for (const { margin } of this.#stack.splice(depth).reverse()) this.#emit(margin, "", undefined);
  }

  #open(opening: Opening, margin: string, written: string): void {
    const { title, closer, labels, ...container } = opening;
    this.#emit(margin, written, container, title);
    this.#stack.push({ opening, margin, indent: container.name === "jsx" ? undefined : closer ? 0 : 4 });
  }

  /** Takes off the indentation that containers ask for, and ends those whose indentation the line lacks. */
  #dedented(whole: string): string {
    let line = whole;
    for (const [depth, open] of this.#stack.entries()) {
      if (open.indent === 0 || line.trim() === "") continue;
      if (open.opening.closer === undefined)
        line = line.replace(/^ *\t/, (space) => " ".repeat(4 + (space.length - 1) - ((space.length - 1) % 4)));
      const extra = Math.max(0, line.search(/[^ ]/) - open.margin.length);
      open.indent ??= extra;
      if (extra >= open.indent || open.opening.closer) line = line.slice(Math.min(extra, open.indent));
      else if (this.#fence === undefined) {
        this.#closeFrom(depth);
        break;
      }
    }
    return line;
  }

  #read(whole: string): void {
    if (whole.trim() === this.#closers[0]) this.#closers.shift();
    const line = this.#dedented(whole);
    const text = line.trim();
    const margin = line.slice(0, Math.max(0, line.search(/\S/)));
    if (this.#fence) {
      this.#out.push(line);
      if (!this.#fence.test(text)) return;
      this.#fence = undefined;
      if (this.#stack.at(-1)?.opening.name === "fence") this.#closeFrom(this.#stack.length - 1);
      return;
    }
    this.#mayHaveOptions &&= /^ {4,}(?:type|open|new|select|attrs): /.test(line);
    if (this.#mayHaveOptions) return;
    if (text !== "") this.#itemIndent = Math.min(this.#itemIndent, margin.length);
    const isCode = margin.replaceAll("\t", "    ").length >= this.#itemIndent + 4;
    if (text === "" || isCode || !this.#readMark(text, margin)) this.#readText(line, isCode);
  }

  #readText(line: string, isCode: boolean): void {
    const [, , marks, info = ""] = (!isCode && FENCE.exec(line)) || [];
    if (marks) {
      this.#fence = new RegExp(`^${marks}+$`);
      const title = /\[(.+)\]/.exec(info)?.[1]?.replace(/[\\*_<[&]/g, "\\$&") ?? /^\s*([\w+#-]*)/.exec(info)?.[1] ?? "";
      if (this.#stack.at(-1)?.opening.name === "code-group")
        this.#open({ type: "tab", name: "fence", title, closer: /(?!)/ }, "", "");
    }
    if (!isCode) this.#itemIndent = /^\s*(?:[-*+]|\d+[.)]) +/.exec(line)?.[0].length ?? this.#itemIndent;
    if (line.trim() !== "") this.#hasText = marks === undefined;
    this.#out.push(line);
  }

  /** Says whether the line opens or ends a container. */
  #readMark(text: string, margin: string): boolean {
    const closed = this.#stack.findLastIndex(({ opening }) => opening.closer?.test(text));
    if (closed !== -1) this.#closeFrom(closed);
    if (closed !== -1 || /^import Tab(?:s|Item) from ["']@theme\/Tab(?:s|Item)["'];?$/.test(text)) return true;
    const opening = openingOf(text, this.#hasText, this.#stack.at(-1)?.opening);
    if (opening === undefined) return false;
    const { closer, name, type } = opening;
    if (closer && name !== "jsx" && !this.#closers.some((line) => closer.test(line))) return false;
    this.#open(opening, margin, type === "definition" ? ":" : text.replace(opening.title, ""));
    this.#mayHaveOptions = text.startsWith("///");
    if (type === "definition") this.#read(`${" ".repeat(this.#indentation() + margin.length)}${text.slice(1).trim()}`);
    const [inline = "", end] = (name === "jsx" && TAB_ITEM.exec(text)?.[2]?.split(/(?=<\/TabItem>$)/)) || [];
    for (const rest of [inline, end])
      if (rest) this.#read(" ".repeat(this.#indentation() + margin.length) + rest.trim());
    return true;
  }

  #indentation(): number {
    return this.#stack.reduce((sum, { indent = 0 }) => sum + indent, 0);
  }
}

export function withMarkedContainers(pieces: readonly string[], slots: Slots): readonly string[] {
  if (!pieces.some((piece) => MAY_HAVE.test(piece))) return pieces;
  const marker = new Marker(slots, pieces.join(""));
  return pieces.map((piece, index) => marker.mark(piece, index === pieces.length - 1));
}
