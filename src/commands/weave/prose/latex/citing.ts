// Macros that point elsewhere: at labels, at a bibliography, at pictures and at other chapters.
import type { Element, ElementContent } from "hast";
import { h } from "hastscript";
import { slugOf } from "../../../../project/cross-references.js";
import { PICTURES } from "../../site.js";
import { Bibliography, readBib } from "./bibliography.js";
import { type Convert, codeBlock } from "./environments.js";
import { type LatexSources, unsealed } from "./sources.js";
import { parseNodes, type Stream, text, textOf } from "./stream.js";

const REFERENCE = /^(?:(?:page|eq|subpage|auto|name|v|[cC](?:page)?)?ref)$/;
const CITATION = /^(?:[cC]ite(?:[pt]|al[pt]|author|year)?|(?:[aA]uto|[pP]aren|[tT]ext|foot|full)cite)$/;

export class Citing {
  /** The heading that each label stands under, by the label's anchor. */
  readonly labels = new Map<string, string>();
  readonly bibliography: Bibliography;
  /** The keys that were cited, and are in none of the document's `.bib` files. */
  readonly missing = new Set<string>();
  readonly #sources: LatexSources;
  readonly #convert: Convert;
  #pictureFolders = [""];

  constructor(sources: LatexSources, convert: Convert) {
    this.#sources = sources;
    this.#convert = convert;
    this.bibliography = new Bibliography((latex) => convert(parseNodes(latex)));
  }

  /** Reads the `.bib` files that some LaTeX names, which it may do after citing from them. */
  readBibliographies(latex: string): void {
    for (const [, names = ""] of latex.matchAll(
      /^(?:[^%\n\\]|\\.)*?\\(?:bibliography|addbibresource)(?:\[[^\]]*\])?\{([^{}\\#]*)\}/gm,
    ))
      for (const name of names.split(","))
        for (const [key, fields] of readBib(this.#sources.read(name.trim(), [".bib", ""])?.text ?? ""))
          this.bibliography.entries.set(key, fields);
  }

  /** Undefined for any other macro. */
  convert(name: string, stream: Stream, heading: string): ElementContent[] | undefined {
    const plain = (): string => textOf(stream.argument());
    if (CITATION.test(name)) return this.#cite(name, stream);
    if (REFERENCE.test(name)) {
      const labels = /^[cC]/.test(name) ? plain().split(",") : [plain()];
      return labels.flatMap((label, index) => [
        ...(index > 0 ? [text(", ")] : []),
        h("a", { href: `#label-${slugOf(label)}` }, label.trim()),
      ]);
    }
    switch (name) {
      case "label": {
        const id = `label-${slugOf(plain())}`;
        this.labels.set(id, heading);
        return [h("span", { id })];
      }
      case "nocite":
        for (const key of plain().split(","))
          for (const one of key === "*" ? this.bibliography.entries.keys() : [key.trim()]) this.bibliography.cite(one);
        return [];
      case "graphicspath":
        this.#pictureFolders = ["", ...stream.argument().map((group) => textOf([group]).trim())];
        return [];
      case "includegraphics":
        stream.optional();
        return [this.#picture(plain())];
      case "litmapchapter":
        return [h("p", h("a", { href: unsealed(plain()) }))];
      case "litmapcode":
      case "litmapblock": {
        const [language, code] = [unsealed(plain()), unsealed(plain())];
        return [name === "litmapcode" ? h("code", code) : codeBlock(code, language)];
      }
      default:
        return undefined;
    }
  }

  #picture(name: string): Element {
    const stem = name.replace(/\.(?:pdf|eps)$/, "");
    const file = this.#sources.find(stem, [...PICTURES.map((type) => `.${type}`), ".pdf", ""], this.#pictureFolders);
    return h("img", { src: file ? this.#sources.urlOf(file) : name, alt: "" });
  }

  #cite(name: string, stream: Stream): ElementContent[] {
    const notes = [stream.optional(), stream.optional()].flatMap((note) => (note ? [this.#convert(note)] : []));
    const [after = [], before = []] = notes.reverse();
    const keys = textOf(stream.argument())
      .split(",")
      .map((key) => key.trim());
    const { bibliography } = this;
    const marks = keys.flatMap((key, index) => {
      const link = bibliography.cite(key);
      if (link === undefined && bibliography.entries.size > 0) this.missing.add(key);
      return [...(index > 0 ? [text(", ")] : []), link ?? text(key)];
    });
    const authors = /^(?:citet|citeauthor|textcite)$/i.test(name) ? bibliography.authorsOf(keys[0] ?? "") : [];
    const spaced = (content: ElementContent[]): ElementContent[] => (content.length > 0 ? [...content, text(" ")] : []);
    return [
      ...spaced(authors),
      text("["),
      ...spaced(before),
      ...marks,
      ...(after.length > 0 ? [text(", "), ...after] : []),
      text("]"),
    ];
  }
}
