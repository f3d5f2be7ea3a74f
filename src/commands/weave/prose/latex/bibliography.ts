import type { ElementContent } from "hast";
import { h } from "hastscript";
import { slugOf } from "../../../../project/cross-references.js";

/** The fields of an entry, as LaTeX, by their names in lower case. */
type Fields = ReadonlyMap<string, string>;

const MONTHS = "January February March April May June July August September October November December".split(" ");

/** The end of a value that starts with a brace or a quote. */
function endOfValue(text: string, start: number): number {
  let depth = 0;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (depth === 0 && text[at] === (text[start] === "{" ? "}" : '"')) return at;
    else depth += Number(text[at] === "{") - Number(text[at] === "}");
  }
  return text.length;
}

/** The entries of a BibTeX file, by key. */
export function readBib(text: string): Map<string, Fields> {
  const entries = new Map<string, Fields>();
  const strings = new Map(MONTHS.map((month) => [month.slice(0, 3).toLowerCase(), month]));
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const value = (): string => {
    let joined = "";
    do {
      const word = take(/\s*([^\s,#{}")]*)/y)?.[1] ?? "";
      if (word !== "" || !/[{"]/.test(text[at] ?? "")) joined += strings.get(word.toLowerCase()) ?? word;
      else {
        const end = endOfValue(text, at);
        joined += text.slice(at + 1, end);
        at = end + 1;
      }
    } while (take(/\s*#/y));
    return joined.replace(/\s+/g, " ").trim();
  };
  for (let start = take(/@\s*(\w+)\s*[{(]/g); start; start = take(/@\s*(\w+)\s*[{(]/g)) {
    const type = (start[1] as string).toLowerCase();
    if (type === "comment" || type === "preamble") continue;
    const key = type === "string" ? undefined : take(/\s*([^\s,]+)/y)?.[1];
    const fields = type === "string" ? strings : new Map<string, string>();
    for (let name = take(/[\s,]*([\w-]+)\s*=/y); name; name = take(/(?:[\s,]|%.*)*([\w-]+)\s*=/y))
      fields.set((name[1] as string).toLowerCase(), value());
    if (key) entries.set(key, fields);
  }
  return entries;
}

function namesOf(list: string): string[] {
  return list
    .split(/ and (?![^{]*\})/)
    .map((name) =>
      name === "others" ? "et al." : name.replace(/^([^,{]+|\{[^{}]*\}[^,]*|[^,]+(?<=\}[^{]*)), *([^,]+)$/, "$2 $1"),
    );
}

/** Numbers the entries that a document cites, and lists them. */
export class Bibliography {
  readonly entries = new Map<string, Fields>();
  readonly #cited: string[] = [];
  readonly #convert: (latex: string) => ElementContent[];

  constructor(convert: (latex: string) => ElementContent[]) {
    this.#convert = convert;
  }

  /** A link with the entry's number. Undefined if there is no such entry. */
  cite(key: string): ElementContent | undefined {
    if (!this.entries.has(key)) return undefined;
    const number = this.#cited.indexOf(key) + 1 || this.#cited.push(key);
    return h("a", { href: `#${this.#anchorOf(key)}` }, String(number));
  }

  /** For a citation that is part of its sentence. */
  authorsOf(key: string): ElementContent[] {
    const fields = this.entries.get(key);
    const names = namesOf(fields?.get("author") ?? fields?.get("editor") ?? "").map(
      (name) => /(?:\{[^{}]*\}|\S)+$/.exec(name)?.[0] ?? "",
    );
    return this.#convert(names.length > 2 ? `${names[0]} et al.` : names.join(" and "));
  }

  list(): ElementContent[] {
    const items = this.#cited.map((key) =>
      h("li", { id: this.#anchorOf(key) }, this.#entry(this.entries.get(key) as Fields)),
    );
    return items.length === 0 ? [] : [h("section", h("h2", "References"), h("ol", items))];
  }

  #anchorOf(key: string): string {
    return `cite-${this.#cited.indexOf(key) + 1}-${slugOf(key)}`;
  }

  #entry(fields: Fields): ElementContent[] {
    const first = (...names: string[]): string | undefined => names.map((name) => fields.get(name)).find(Boolean);
    const [authors, title, number, pages, doi] = [
      first("author", "editor"),
      first("title"),
      first("number"),
      first("pages"),
      first("doi"),
    ];
    const where = [
      first("journal", "journaltitle", "booktitle", "howpublished"),
      (first("volume") ?? "") + (number ? `(${number})` : ""),
      pages && `pages ${pages}`,
      first("publisher", "institution", "school", "organization"),
      first("year", "date"),
    ];
    const sentences = [
      authors && namesOf(authors).join(", "),
      title && `\\emph{${title}}`,
      where.filter(Boolean).join(", "),
      first("note"),
    ];
    const latex = sentences
      .flatMap((sentence) => (sentence ? `${sentence.replace(/(?<!\\)\.(?=\}*$)/, "")}. ` : []))
      .join("");
    const url = (first("url") ?? (doi && `https://doi.org/${doi}`))?.replace(/\\(?=[%#&_])/g, "");
    return [...this.#convert(latex.replace(/(?<!\\)%/g, "\\%")), ...(url ? [h("a", { href: url }, url)] : [])];
  }
}
