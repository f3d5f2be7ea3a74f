// The LaTeX back end. It writes a line end only where the document has one.
import type { Item } from "../../../tangle/noweb/markup.js";
import { type LabelledPart, Labels } from "./labels.js";
import { asCode, asIdentifier, asName, asQuoted, sorted } from "./spelling.js";

export interface LatexOptions {
  readonly hasWrapper: boolean;
  /** The first prose is a preamble, and the last ends the document. */
  readonly isDelayed: boolean;
  readonly hasReferences: boolean;
  readonly hasIndex: boolean;
}

const WRAPPER = "\\documentclass{article}\\usepackage{noweb}\\pagestyle{noweb}\\noweboptions{}\\begin{document}";
/** noweave ends its first line so, and documents have come to count on that line's end being no space. */
const NOTICE = "% ===> this file was generated automatically by noweave --- better not edit it";
const UNDEFINED = "nw@notdef";
/** TeX reads no line of more than 200,000 bytes. */
const LONGEST_LINE = 100_000;

function listOf(macro: string, items: readonly string[]): string {
  return items.length === 0 ? "" : `\\${macro}{${items.map((item) => `\\\\{${item}}`).join("")}}`;
}

function labelsOf(parts: readonly LabelledPart[]): string[] {
  return parts.map(({ label }) => label);
}

function tag(label: string): string {
  return `{\\nwtagstyle{}\\subpageref{${label}}}`;
}

class Writer {
  readonly #options: LatexOptions;
  readonly #references: Labels;
  #count = 0;
  #part: LabelledPart | undefined;
  #isInQuote = false;
  /** The prose has had no text yet. */
  #isFresh = false;
  /** While the preamble lasts, what is to follow it. */
  #delayed: string | undefined;

  constructor(items: readonly Item[], options: LatexOptions) {
    this.#options = options;
    this.#references = new Labels(items);
    this.#delayed = options.isDelayed ? "" : undefined;
  }

  write([keyword, value = ""]: Item): string {
    switch (keyword) {
      case "file":
        if (this.#delayed === undefined) return `\\nwfilename{${value}}`;
        this.#delayed = `\\nwfilename{${value}}`;
        return "";
      case "begin":
        return this.#begin(value);
      case "end":
        return this.#end();
      case "defn":
        this.#part = this.#references.parts[this.#count++] as LabelledPart;
        return this.#header(this.#part);
      case "text":
        this.#isFresh &&= value === "";
        return this.#part || this.#isInQuote ? this.#code(value) : value;
      case "nl": {
        const before = this.#isInQuote ? "\\nwnewline" : this.#isFresh ? "\\nwdocspar" : "";
        this.#isFresh = false;
        return `${before}\n`;
      }
      case "use":
        return `\\LA{}${this.#tagged(value)}\\RA{}`;
      case "quote":
      case "endquote":
        this.#isFresh = false;
        this.#isInQuote = keyword === "quote";
        return this.#isInQuote ? "{\\Tt{}" : "\\nwendquote}";
      case "index":
        return this.#index(value);
      case "literal":
        return value;
      default:
        return "";
    }
  }

  /** What `\nowebchunks` and `\nowebindex` list on the next run. */
  lists(): string {
    const { uses, homeOf } = this.#references;
    if (!this.#options.hasReferences) return "";
    const chunks = sorted(uses.mentions.keys()).map((name) => {
      const mentions = uses.mentions.get(name)?.map(({ part, isUse }) => `\\nwix${isUse ? "u" : "d"}{${part.label}}`);
      return `\\nwixlogsorted{c}{{${asName(name)}}{${this.#labelOf(name)}}{${mentions?.join("")}}}`;
    });
    const names = this.#options.hasIndex ? sorted(homeOf.keys()) : [];
    const all = ["\\par{}", ...chunks, ...names.map((name) => `\\nwixlogsorted{i}{${asIdentifier(name)}}`)];
    return all.join("").length < LONGEST_LINE ? all.join("") : `${all.join("%\n")}%\n`;
  }

  #begin(value: string): string {
    const [kind, number] = value.split(" ");
    this.#isFresh = kind === "docs" && this.#delayed === undefined;
    if (kind === "docs" && this.#delayed !== undefined) return "";
    return `${this.#endDelay() ?? ""}\\nwbegin${kind}{${number}}`;
  }

  #endDelay(): string | undefined {
    const delayed = this.#delayed;
    this.#delayed = undefined;
    return delayed;
  }

  #end(): string {
    const part = this.#part;
    this.#part = undefined;
    return part ? `${this.#footer(part)}\\nwendcode{}` : (this.#endDelay() ?? "\\nwenddocs{}");
  }

  #labelOf(name: string): string {
    return this.#references.uses.partsOf(name)[0]?.label ?? UNDEFINED;
  }

  #tagged(name: string): string {
    return this.#options.hasReferences ? `${asName(name)}~${tag(this.#labelOf(name))}` : asName(name);
  }

  #header({ name, label, index }: LabelledPart): string {
    const definition = `\\moddef{${this.#tagged(name)}}\\${index > 0 ? "plus" : ""}endmoddef\\nwstartdeflinemarkup`;
    if (!this.#options.hasReferences) return `${definition}\\nwenddeflinemarkup`;
    const parts = this.#references.uses.partsOf(name);
    const neighbours = [index - 1, index + 1].map((at) => `{${parts[at]?.label ?? "\\relax"}}`);
    return [
      `\\sublabel{${label}}\\nwmargintag{${tag(label)}}${definition}`,
      listOf("nwusesondefline", labelsOf(this.#references.uses.usersOf(name))),
      parts.length > 1 ? `\\nwprevnextdefs${neighbours.join("")}` : "",
      "\\nwenddeflinemarkup",
    ].join("");
  }

  #footer({ name, label, index, defined, used }: LabelledPart): string {
    const { uses: chunkUses } = this.#references;
    if (!this.#options.hasReferences) return "";
    const chunks =
      listOf("nwalsodefined", index === 0 ? labelsOf(chunkUses.partsOf(name)).slice(1) : []) +
      (listOf("nwused", labelsOf(chunkUses.usersOf(name))) || (index === 0 ? `\\nwnotused{${asName(name)}}` : ""));
    if (!this.#options.hasIndex) return chunks;
    const uses = sorted([...used].filter((one) => !defined.has(one))).map(asIdentifier);
    return [
      chunks,
      listOf("nwidentdefs", sorted(defined).map(asIdentifier)),
      listOf("nwidentuses", uses),
      ...uses.map((one) => `\\nwindexuse${one}{${label}}`),
    ].join("");
  }

  #index(value: string): string {
    if (value === "nl") return this.#part ? "\\eatline\n" : "%\n";
    const name = /^(?:local)?defn (.+)$/s.exec(value)?.[1];
    return name && this.#part && this.#options.hasIndex
      ? `\\nwindexdefn${asIdentifier(name)}{${this.#part.label}}`
      : "";
  }

  #code(text: string): string {
    const [spell, macro] = this.#isInQuote ? [asQuoted, "nwlinkedidentq"] : [asCode, "nwlinkedidentc"];
    let written = "";
    let done = 0;
    for (const { name, start } of this.#options.hasIndex ? this.#references.identifiersIn(text) : []) {
      if (start < done) continue;
      written += `${spell(text.slice(done, start))}\\${macro}{${spell(name)}}{${this.#references.homeOf.get(name)?.label}}`;
      done = start + name.length;
    }
    return written + spell(text.slice(done));
  }
}

export function toLatex(items: readonly Item[], options: LatexOptions): string {
  const writer = new Writer(items, options);
  const last = options.isDelayed ? items.findLastIndex(([key]) => key === "begin") : -1;
  const isEarly = last > items.findIndex(([key]) => key === "begin");
  const body = items.map((item, index) => (isEarly && index === last ? writer.lists() : "") + writer.write(item));
  const text = body.join("") + (isEarly ? "" : writer.lists());
  return `${options.hasWrapper ? `${WRAPPER}${text}\\end{document}` : text}\n`.replace("\n", `${NOTICE}\n`);
}
