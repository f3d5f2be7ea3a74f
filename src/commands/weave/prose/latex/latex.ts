import type { Element, ElementContent } from "hast";
import { toString as textIn } from "hast-util-to-string";
import { h } from "hastscript";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE } from "../../site.js";
import { inParagraphs, isBlock, PARAGRAPH_END } from "../tree.js";
import { Citing } from "./citing.js";
import { type Convert, codeBlock, displayMaths, environment } from "./environments.js";
import { Macros } from "./macros.js";
import type { LatexSources } from "./sources.js";
import { type Node, Stream, text, textOf, writtenOf } from "./stream.js";
import {
  ACCENTS,
  IGNORED,
  LOGOS,
  SECTIONS,
  SWITCHES,
  SYMBOLS,
  TAKES_LENGTH,
  WRAPPERS,
  withLigatures,
} from "./tables.js";

/** A font may hold for several paragraphs, and an inline element may not. */
function wrapped(tagName: string, content: readonly ElementContent[]): ElementContent[] {
  const result: ElementContent[] = [];
  let open: Element | undefined;
  for (const node of content) {
    if (isBlock(node)) open = undefined;
    else if (open === undefined && (node.type !== "text" || /\S/.test(node.value)))
      open = result[result.push(h(tagName)) - 1] as Element;
    (open?.children ?? result).push(node);
  }
  return result;
}

/** Turns LaTeX into HTML's elements. It aims at the text and its structure, and not at the look of the paper. */
export class Converter {
  readonly macros = new Macros();
  readonly front: { title?: string; author?: string } = {};
  readonly citing: Citing;
  /** The macros that were met, and are not known. */
  readonly unknown = new Set<string>();
  readonly #notes: Element[] = [];
  /** The depth of the outermost kind of section that the document has. */
  readonly #topDepth: number;
  #heading = "";
  /** Of the present figure or table, which a label there is known by. */
  #caption: string | undefined;
  #codeDepth = 0;

  constructor(source: string, sources: LatexSources) {
    this.citing = new Citing(sources, (nodes) => this.convert(nodes));
    this.#topDepth = [...SECTIONS].find(([name]) => new RegExp(`\\\\${name}\\b`).test(source))?.[1] ?? 0;
  }

  finish(content: readonly ElementContent[]): ElementContent[] {
    const references = this.citing.bibliography.list();
    const notes = this.#notes.length > 0 ? [h("section.footnotes", h("ol", this.#notes))] : [];
    return [...inParagraphs(content), ...references, ...notes];
  }

  readonly convert: Convert = (nodes) => {
    const stream = new Stream(nodes);
    const content: ElementContent[] = [];
    for (let node = stream.take(); node; node = stream.take())
      for (const made of this.#convertNode(node, stream)) content.push(made);
    return content;
  };

  #convertNode(node: Node, stream: Stream): readonly ElementContent[] {
    switch (node.type) {
      case "string": {
        // A brace is alone where its group has a chunk in it.
        const run = [node, ...stream.until(({ type }) => type !== "string")];
        const written = textOf(run).replace(/[{}]/g, "");
        return [text(this.#codeDepth > 0 ? written.replaceAll("~", "\u00a0") : withLigatures(written))];
      }
      case "whitespace":
        return [text(" ")];
      case "parbreak":
        return [PARAGRAPH_END];
      case "comment":
        return node.leadingWhitespace ? [text(" ")] : [];
      case "group":
        return this.convert(node.content);
      case "verb":
        return [h("code", node.content)];
      case "verbatim":
        return node.env === "comment" ? [] : [codeBlock(node.content)];
      case "inlinemath":
        return [h("code.language-math.math-inline", node.content.map(writtenOf).join(""))];
      case "displaymath":
        return [displayMaths(node.content.map(writtenOf).join(""))];
      case "mathenv":
        return [
          displayMaths(
            writtenOf(node).replace(/(?<=\\(?:begin|end)\{)(?:eqnarray|multline|displaymath)\*?/g, (name) =>
              name.startsWith("eqn") ? "align*" : "gather*",
            ),
          ),
        ];
      case "environment": {
        const content = environment(node.env, node.content, this.convert);
        if (/figure|table|listing/.test(node.env)) this.#caption = undefined;
        return content;
      }
      case "macro":
        return this.macros.handles(node.content, stream) ? [] : this.#convertMacro(node.content, stream);
      default:
        return [];
    }
  }

  #inElement(tagName: string, nodes: readonly Node[]): ElementContent[] {
    const isCode = Number(tagName === "code");
    this.#codeDepth += isCode;
    const content = this.convert(nodes);
    this.#codeDepth -= isCode;
    return wrapped(tagName, content);
  }

  #convertMacro(name: string, stream: Stream): readonly ElementContent[] {
    const wrapper = WRAPPERS.get(name);
    if (wrapper) return this.#inElement(wrapper, stream.argument());
    const font = SWITCHES.get(name);
    if (font) stream.skipSpace();
    if (font) return this.#inElement(font, stream.rest());
    const accent = ACCENTS.get(name);
    if (accent)
      return [
        text(
          textIn(h("i", this.convert(stream.argument()))).replace(/^./su, (letter) =>
            (letter.replace("ı", "i") + accent).normalize(),
          ) || name,
        ),
      ];
    if (SYMBOLS.has(name)) return [text(SYMBOLS.get(name) as string)];
    if (TAKES_LENGTH.test(name)) {
      stream.skipSpace();
      stream.until((node) => node.type !== "string" || !/^[-=.\d]/.test(node.content));
      return [];
    }
    if (/^[a-z]/i.test(name) || name === "\\") stream.takes("*");
    const depth = SECTIONS.get(name);
    if (depth !== undefined) return [this.#section(depth, stream)];
    const ignored = IGNORED.get(name);
    if (ignored === undefined)
      return this.citing.convert(name, stream, this.#caption ?? this.#heading) ?? this.#convertOther(name, stream);
    for (let count = ignored; count > 0; count--) {
      while (stream.optional());
      stream.argument();
    }
    if (name === "printbibliography" || name === "newtheorem" || name === "newcounter") stream.optional();
    return name === "and" ? [text(", ")] : [];
  }

  #section(depth: number, stream: Stream): Element {
    stream.optional();
    const heading = h(`h${Math.min(6, depth - this.#topDepth + 2)}`, this.convert(stream.argument()));
    this.#heading = textIn(heading);
    this.#caption = undefined;
    return heading;
  }

  #convertOther(name: string, stream: Stream): readonly ElementContent[] {
    const plain = (): string => textOf(stream.argument());
    switch (name) {
      case "begin": {
        const kind = plain();
        return environment(kind, stream.environment(kind), this.convert);
      }
      case "par":
      case "item":
        return [PARAGRAPH_END];
      case "\\":
      case "newline":
        stream.optional();
        return [h("br")];
      case "title":
      case "author":
        this.front[name] = textIn(
          h(
            "i",
            this.convert(stream.argument()).map((node) =>
              node.type === "element" && node.tagName === "br" ? text(" ") : node,
            ),
          ),
        ).trim();
        return [];
      case "caption": {
        stream.optional();
        const caption = h("em", this.convert(stream.argument()));
        this.#caption = textIn(caption);
        return [h("p", caption)];
      }
      case "footnote": {
        const note = h("li", { id: `note-${this.#notes.length + 1}` });
        const number = this.#notes.push(note);
        note.children = inParagraphs(this.convert(stream.argument()));
        return [h("sup", h("a", { href: `#note-${number}` }, String(number)))];
      }
      case "url":
      case "href": {
        const href = plain().replace(/\\(?=[%#&_])/g, "");
        return [h("a", { href }, name === "url" ? href : this.convert(stream.argument()))];
      }
      case "nowebchunks":
        return [h("p", h("a", { href: `/${CHUNKS_PAGE}` }, "See the index of chunks."))];
      case "nowebindex":
        return [h("p", h("a", { href: `/${IDENTIFIERS_PAGE}` }, "See the index of identifiers."))];
      case "enquote":
        return [text("“"), ...this.convert(stream.argument()), text("”")];
      case "chapterprecis":
      case "marginpar":
        return [h("blockquote", inParagraphs(this.convert(stream.argument())))];
      case "texorpdfstring": {
        const content = this.convert(stream.argument());
        stream.argument();
        return content;
      }
      case "ensuremath":
        return [h("code.language-math.math-inline", stream.argument().map(writtenOf).join(""))];
      default: {
        // Its text is its argument or, as for \LaTeX, its name.
        if (/^[a-z]+$/i.test(name) && !LOGOS.test(name)) this.unknown.add(name);
        const { next } = stream;
        return next?.type === "group" && next.content.length > 0 && /^[a-z]/i.test(name) ? [] : [text(name)];
      }
    }
  }
}
