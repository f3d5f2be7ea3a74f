// One page of HTML that holds the whole book, made from the pages of its site.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { escapeText, Html, html } from "../html.js";
import type { Frame } from "../pages/layout.js";
import { decoded, OWN } from "../site.js";

interface BookChapter {
  readonly label: string;
  readonly depth: number;
  /** Undefined for the heading of a group. */
  readonly page: string | undefined;
  readonly sections: readonly { readonly text: string; readonly anchor: string }[];
}

/** Plain data, so that it can be kept for a site that has not changed. */
export interface Book {
  readonly title: string;
  readonly language: string;
  readonly chapters: readonly BookChapter[];
}

export function bookOf({ title, chapters, documents }: Frame): Book {
  return {
    title,
    language: documents[0]?.language ?? "en",
    chapters: chapters.map(({ label, depth, prose }) => {
      const inner =
        prose?.headings.filter(({ depth: level, text }) => text !== "" && (level > 1 || text !== prose.title)) ?? [];
      const top = inner.reduce((least, { depth: level }) => Math.min(least, level), 6);
      return { label, depth, page: prose?.page, sections: inner.filter(({ depth: level }) => level === top) };
    }),
  };
}

/** Our pages escape each `<` of their text, and put each value in double quotes. */
const TAG = /<[a-z][\w-]*(?: [^\s=>]+(?:="[^"]*")?)+ ?\/?>/g;
const ATTRIBUTE = / ([^\s=>]+)(?:="([^"]*)")?/g;

function unescaped(value: string): string {
  const named: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };
  return value.replace(
    /&(?:#x(\w+)|(amp|lt|gt|quot));/g,
    (_, code, name) => named[name] ?? String.fromCodePoint(Number.parseInt(code, 16)),
  );
}

export class BookPage {
  readonly #book: Book;
  readonly #site: URL;
  /** By the URL of each chapter's page. */
  readonly #numbers = new Map<string, number>();
  readonly #names = new Map<string, string>();

  constructor(outDir: string, book: Book) {
    this.#book = book;
    this.#site = pathToFileURL(path.join(outDir, path.sep));
    for (const [number, { page }] of book.chapters.entries())
      if (page) this.#numbers.set(this.#urlOf(page).href, number);
  }

  /** The contents have a place for each page number, which is known only after a first printing. */
  markup(): string {
    const { title, language, chapters } = this.#book;
    const pages = chapters.map(({ page }) => (page ? fs.readFileSync(this.#urlOf(page), "utf8") : ""));
    const line = (name: string, label: string, depth: number, kind: string): Html =>
      html`<li class="${kind}" data-depth="${depth}"><a href="#${name}"><span>${label}</span><span class="folio"></span></a></li>`;
    const contents = chapters.map(({ label, depth, page, sections }, number) =>
      page
        ? [
            line(this.#nameOf(number, ""), label, depth, "chapter"),
            sections.map(({ text, anchor }) => line(this.#nameOf(number, anchor), text, depth + 1, "section")),
          ]
        : html`<li class="group" data-depth="${depth}">${label}</li>`,
    );
    const articles = chapters.map(({ page }, number) => page && this.#article(pages[number] as string, page, number));
    const own = (name: string): string => this.#urlOf(`${OWN}/${name}`).href;
    const hasMaths = pages.some((page) => page.includes('katex/katex.css">'));
    return html`<!doctype html>
<html lang="${language}" class="book">
<meta charset="utf-8">
<title>${title}</title>
${hasMaths && html`<link rel="stylesheet" href="${own("katex/katex.css")}">`}<link rel="stylesheet" href="${own("site.css")}">
<script src="${own("site.js")}" defer></script>
<p class="cover">${title}</p>
<nav class="paper"><h1>Contents</h1><ul>${contents}</ul></nav>
<main>${articles}</main>`.markup;
  }

  #urlOf(page: string): URL {
    return new URL(page.split("/").map(encodeURIComponent).join("/"), this.#site);
  }

  /** Short and plain, so that it is spelled the same in the PDF. */
  #nameOf(number: number, anchor: string): string {
    const key = `${number} ${anchor}`;
    if (!this.#names.has(key)) this.#names.set(key, `a${this.#names.size}`);
    return this.#names.get(key) as string;
  }

  #article(whole: string, page: string, number: number): Html {
    const base = this.#urlOf(page);
    const content = whole.slice(whole.indexOf("<article>") + "<article>".length, whole.lastIndexOf("</article>"));
    const moved = content.replace(TAG, (tag) =>
      tag.replace(ATTRIBUTE, (attribute, name: string, written = "") => {
        const value = unescaped(written);
        if (name === "id" || (name === "name" && tag.startsWith("<a ")))
          return ` ${name}="${this.#nameOf(number, value)}"`;
        if (!/^(?:href|src|data)$/.test(name) || !URL.canParse(value, base.href)) return attribute;
        const url = new URL(value, base);
        if (url.protocol !== "file:") return attribute;
        if (name !== "href") return ` ${name}="${escapeText(url.href)}"`;
        // Paper has no pages for the indexes and the files.
        const target = this.#numbers.get(url.href.replace(/#.*/s, ""));
        return target === undefined ? "" : ` href="#${this.#nameOf(target, decoded(url.hash.slice(1)))}"`;
      }),
    );
    return html`<article id="${this.#nameOf(number, "")}">${new Html(moved)}</article>`;
  }
}
