import type { Element, ElementContent } from "hast";
import { toString as textIn } from "hast-util-to-string";
import { h } from "hastscript";
import { slugOf } from "../../references.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE } from "../../site.js";
import { inParagraphs, isBlock, PARAGRAPH_END, type Parsed } from "../tree.js";
import { type Convert, codeBlock, displayMaths, environment } from "./environments.js";
import { Macros } from "./macros.js";
import { type Node, parseNodes, Stream, textOf, writtenOf } from "./stream.js";
import { ACCENTS, IGNORED, SECTIONS, SWITCHES, SYMBOLS, TAKES_LENGTH, WRAPPERS, withLigatures } from "./tables.js";

function text(value: string): ElementContent {
  return { type: "text", value };
}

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
class Converter {
  readonly macros = new Macros();
  readonly front: { title?: string; author?: string } = {};
  /** The heading that each label stands under. */
  readonly #labels = new Map<string, string>();
  readonly #references: { label: string; link: Element }[] = [];
  readonly #notes: Element[] = [];
  /** The depth of the outermost kind of section that the document has. */
  readonly #topDepth: number;
  #heading = "";
  #codeDepth = 0;

  constructor(source: string) {
    this.#topDepth = [...SECTIONS].find(([name]) => new RegExp(`\\\\${name}\\b`).test(source))?.[1] ?? 0;
  }

  finish(content: readonly ElementContent[]): ElementContent[] {
    for (const { label, link } of this.#references) {
      const heading = this.#labels.get(label);
      link.children = [text(heading ? `“${heading}”` : label)];
      if (heading === undefined) Object.assign(link, { tagName: "span", properties: {} });
    }
    const notes = this.#notes.length > 0 ? [h("section.footnotes", h("ol", this.#notes))] : [];
    return [...inParagraphs(content), ...notes];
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
      case "environment":
        return environment(node.env, node.content, this.convert);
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
    if (ignored === undefined) return this.#convertOther(name, stream);
    for (let count = ignored; count > 0; count--) {
      while (stream.optional());
      stream.argument();
    }
    return name === "and" ? [text(", ")] : [];
  }

  #section(depth: number, stream: Stream): Element {
    stream.optional();
    const heading = h(`h${Math.min(6, depth - this.#topDepth + 2)}`, this.convert(stream.argument()));
    this.#heading = textIn(heading);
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
      case "caption":
        stream.optional();
        return [h("p", h("em", this.convert(stream.argument())))];
      case "label": {
        const label = plain();
        this.#labels.set(label, this.#heading);
        return [h("span", { id: `label-${slugOf(label)}` })];
      }
      case "ref":
      case "pageref":
      case "eqref":
      case "subpageref": {
        const label = plain();
        const link = h("a", { href: `#label-${slugOf(label)}` });
        this.#references.push({ label, link });
        return [link];
      }
      case "cite": {
        const detail = stream.optional();
        return [text(`[${plain()}`), ...(detail ? [text(", "), ...this.convert(detail)] : []), text("]")];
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
      case "includegraphics":
        stream.optional();
        return [h("img", { src: plain(), alt: "" })];
      case "ensuremath":
        return [h("code.language-math.math-inline", stream.argument().map(writtenOf).join(""))];
      default: {
        // Its text is its argument or, as for \LaTeX, its name.
        const { next } = stream;
        return next?.type === "group" && next.content.length > 0 && /^[a-z]/i.test(name) ? [] : [text(name)];
      }
    }
  }
}

export function parseLatex(pieces: readonly string[], onPiece: (piece: string) => void): Parsed {
  const source = pieces.join("");
  const converter = new Converter(source);
  // A document that gives \[ a meaning of its own has no maths there.
  const redefines = /\\def\\\[/.test(source);
  const nodes = pieces.flatMap((piece) => {
    onPiece(piece);
    return parseNodes(
      redefines
        ? piece.replace(/\\\\|\\([[\]])/g, (all, mark) => (mark ? (mark === "[" ? "\\ownopen " : "\\ownclose ") : all))
        : piece,
    );
  });
  const children = converter.finish(converter.convert(nodes));
  return { ...converter.front, macros: converter.macros.forMaths, tree: { type: "root", children } };
}
