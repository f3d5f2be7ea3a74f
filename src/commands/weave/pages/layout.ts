import { type Content, type Html, html } from "../html.js";
import type { Heading, Prose } from "../prose/read.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE, type Link, OWN, type Site } from "../site.js";

/** What every page shows of the whole. */
export interface Frame {
  readonly site: Site;
  readonly title: string;
  readonly documents: readonly Prose[];
}

export interface Page {
  readonly path: string;
  readonly title: string;
  readonly content: Html;
  readonly language?: string | undefined;
  readonly headings?: readonly Heading[];
  readonly hasMaths?: boolean;
  /** Code takes the whole width. */
  readonly isWide?: boolean;
}

/** With more, each page would grow with the site. The contents page has them all. */
const MAX_LISTED = 40;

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

function navigation({ site, documents }: Frame, { path, headings = [] }: Page): Html {
  const own = outline(headings, (anchor) => `#${anchor}`);
  const listed = documents.length <= MAX_LISTED ? documents : documents.filter(({ page }) => page === path);
  const items = listed.map(({ page, title }) => {
    const isHere = page === path;
    return html`<li><a href="${site.href(path, { page })}"${isHere && html` aria-current="page"`}>${title}</a>${isHere && own}</li>`;
  });
  return html`<ul class="documents">${items}</ul>`;
}

export function layOut(frame: Frame, page: Page): Html {
  const { site } = frame;
  const href = (to: Link["page"]): string => site.href(page.path, { page: to });
  const tab = (to: string, text: string): Html =>
    html`<a href="${href(to)}"${to === page.path && html` aria-current="page"`}>${text}</a>`;
  const places = navigation(frame, page);
  return html`<!doctype html>
<html lang="${page.language ?? "en"}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="litmap">
<title>${page.title}${page.title !== frame.title && ` · ${frame.title}`}</title>
<link rel="icon" href="data:,">
${page.hasMaths && html`<link rel="stylesheet" href="${href(`${OWN}/katex/katex.css`)}">\n`}<link rel="stylesheet" href="${href(`${OWN}/site.css`)}">
<script src="${href(`${OWN}/site.js`)}" defer></script>
</head>
<body>
<a class="skip" href="#litmap-main">Skip to the text</a>
<header class="bar"><a class="brand" href="${href("index.html")}">${frame.title}</a>
<nav aria-label="Indexes">${tab(site.contentsPage, "Contents")}${tab(CHUNKS_PAGE, "Chunks")}${tab(IDENTIFIERS_PAGE, "Identifiers")}</nav></header>
<div class="columns${page.isWide && " broad"}">
<nav class="side" aria-label="Documents">${places}</nav>
<main id="litmap-main">
<details class="folded"><summary>Documents and sections</summary>${places}</details>
${page.content}
</main>
</div>
</body>
</html>
`;
}
