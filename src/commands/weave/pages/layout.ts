import { type Content, type Html, html } from "../html.js";
import type { Heading, Prose } from "../prose/read.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE, type Link, OWN, type Site } from "../site.js";

/** A line of the sidebar: a document, or else the heading of a group. */
export interface Chapter {
  readonly label: string;
  readonly depth: number;
  readonly prose: Prose | undefined;
}

/** What every page shows of the whole. */
export interface Frame {
  readonly site: Site;
  readonly title: string;
  readonly documents: readonly Prose[];
  readonly chapters: readonly Chapter[];
  readonly allowsHtml: boolean;
}

export interface Needs {
  maths?: boolean;
  diagrams?: boolean;
}

export interface Page {
  readonly path: string;
  readonly title: string;
  /** It is made as it is read. */
  readonly content: AsyncIterable<Html> | Iterable<Html>;
  readonly language?: string | undefined;
  readonly headings?: readonly Heading[];
  /** Known once the content has been read. */
  readonly needs?: Needs;
  /** Code takes the whole width. */
  readonly isWide?: boolean;
}

/** With more, each page would grow with the site. So it lists its neighbours, and the script loads the rest. */
export const MAX_LISTED = 100;

/** A diagram's source can name pictures and fonts anywhere. */
const OFFLINE = html`<meta http-equiv="Content-Security-Policy" content="default-src 'self' file: data: 'unsafe-inline' 'unsafe-eval'">\n`;

/** The headings of the two outermost levels, less the title. */
export function outline(headings: readonly Heading[], hrefOf: (anchor: string) => string): Content {
  const isTitle = headings[0]?.depth === 1 && headings.filter(({ depth }) => depth === 1).length === 1;
  const inner = headings.slice(isTitle ? 1 : 0).filter(({ text }) => text !== "");
  const top = inner.reduce((least, { depth }) => Math.min(least, depth), 6);
  const items = inner
    .filter(({ depth }) => depth <= top + 1)
    .map(
      ({ depth, text, anchor }) =>
        html`<li${depth > top && html` class="inner"`}><a href="${hrefOf(encodeURIComponent(anchor))}">${text}</a></li>`,
    );
  return items.length > 0 && html`<ul class="outline">${items}</ul>`;
}

function navigation({ site, chapters }: Frame, { path }: Page): Html {
  const here = chapters.findIndex(({ prose }) => prose?.page === path);
  const first = Math.max(0, Math.min(here - MAX_LISTED / 2, chapters.length - MAX_LISTED));
  const items = chapters.slice(first, first + MAX_LISTED).map(({ label, depth, prose }) => {
    const isHere = prose?.page === path;
    const name = prose
      ? html`<a href="${site.href(path, { page: prose.page })}"${isHere && html` aria-current="page"`}>${label}</a>`
      : html`<span class="group">${label}</span>`;
    return html`<li${depth > 0 && html` data-depth="${depth}"`}>${name}</li>`;
  });
  const rest =
    chapters.length > MAX_LISTED &&
    html`<li class="all"><a href="${site.href(path, { page: site.contentsPage })}">All documents…</a></li>`;
  return html`<ul class="documents">${items}${rest}</ul>`;
}

/** What goes before a page's content, and what after. */
export function layOut(frame: Frame, page: Page): [Html, Html] {
  const { site } = frame;
  const href = (to: Link["page"]): string => site.href(page.path, { page: to });
  const tab = (to: string, text: string): Html =>
    html`<a href="${href(to)}"${to === page.path && html` aria-current="page"`}>${text}</a>`;
  const places = navigation(frame, page);
  const sections = outline(page.headings ?? [], (anchor) => `#${anchor}`);
  const isBare = !sections && html` hidden`;
  const head = html`<!doctype html>
<html lang="${page.language ?? "en"}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="litmap">
<title>${page.title}${page.title !== frame.title && ` · ${frame.title}`}</title>
<link rel="icon" href="data:,">
${page.needs?.diagrams && !frame.allowsHtml && OFFLINE}${page.needs?.maths && html`<link rel="stylesheet" href="${href(`${OWN}/katex/katex.css`)}">\n`}<link rel="stylesheet" href="${href(`${OWN}/site.css`)}">
<script src="${href(`${OWN}/site.js`)}"></script>
</head>
<body>
<a class="skip" href="#litmap-main">Skip to the text</a>
<header class="bar"><a class="brand" href="${href("index.html")}">${frame.title}</a>
<nav aria-label="Indexes">${tab(site.contentsPage, "Contents")}${tab(CHUNKS_PAGE, "Chunks")}${tab(IDENTIFIERS_PAGE, "Identifiers")}</nav></header>
<div class="columns${page.isWide && " broad"}">
<nav class="side" aria-label="Documents">${places}</nav>
<main id="litmap-main">
<details class="folded"><summary>Documents</summary>${places}</details>
<details class="folded sections"${isBare}><summary>On this page</summary>${sections}</details>
`;
  return [
    head,
    html`\n</main>\n<nav class="on-page" aria-label="On this page"${isBare}><p>On this page</p>${sections}</nav>\n</div>\n</body>\n</html>\n`,
  ];
}
