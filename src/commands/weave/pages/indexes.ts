import { append } from "../../../platform/lists.js";
import { type Content, type Html, html, joined } from "../html.js";
import type { Entry } from "../references.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE } from "../site.js";
import type { Weaving } from "../weaving.js";
import { CodeWriter } from "./code.js";
import { type Frame, outline, type Page } from "./layout.js";

const { compare } = new Intl.Collator("en", { numeric: true });

export function contentsPage(weaving: Weaving, { title, documents }: Frame): Page {
  const { site, outputs } = weaving;
  const writer = new CodeWriter(weaving, site.contentsPage);
  const chapters = documents.map(
    ({ page, title: name, document, headings }) =>
      html`<li><a href="${writer.href({ page })}">${name}</a> <small>${name !== site.nameOf(document.path) && site.nameOf(document.path)}</small>${outline(headings, (anchor) => writer.href({ page, anchor }))}</li>`,
  );
  const files = [...outputs.keys()]
    .sort(compare)
    .map(
      (file) =>
        html`<li><a href="${writer.href({ page: site.pageOfFile(file) })}"><code>${site.nameOf(file)}</code></a></li>`,
    );
  const content = html`<article><h1>${title}</h1><h2>Documents</h2><ul class="contents">${chapters}</ul>${files.length > 0 && html`<h2>Files</h2><ul class="files">${files}</ul>`}</article>`;
  return { path: site.contentsPage, title: "Contents", content };
}

interface Item {
  readonly key: string;
  readonly term: Content;
  readonly details: Content;
}

/** An index in alphabetical order, with a heading for each letter. */
function index(path: string, title: string, items: readonly Item[], whenEmpty: string): Page {
  const byLetter = new Map<string, Html[]>();
  const keyed = items.map((item) => ({ ...item, key: item.key.replace(/^[^\p{L}\p{N}]+/u, "") }));
  for (const { key, term, details } of keyed.sort((a, b) => compare(a.key, b.key)))
    append(
      byLetter,
      /^\p{L}/u.exec(key.normalize("NFD"))?.[0].toUpperCase() ?? "0–9",
      html`<dt>${term}</dt><dd>${details}</dd>`,
    );
  const letters = Array.from(byLetter.keys(), (letter) => html`<a href="#${letter}">${letter}</a>`);
  const groups = Array.from(
    byLetter,
    ([letter, rows]) => html`<h2 id="${letter}">${letter}</h2><dl class="index">${rows}</dl>`,
  );
  const content =
    items.length === 0
      ? html`<p>${whenEmpty}</p>`
      : html`<nav class="letters" aria-label="Letters">${letters}</nav>${groups}`;
  return { path, title, content: html`<article><h1>${title}</h1>${content}</article>` };
}

function usedIn(writer: CodeWriter, users: readonly Entry[]): Content {
  return (
    users.length > 0 &&
    html` Used in ${joined(
      users.map((user) => writer.mention(user)),
      ", ",
    )}.`
  );
}

export function chunksPage(weaving: Weaving): Page {
  const { references, site } = weaving;
  const writer = new CodeWriter(weaving, CHUNKS_PAGE);
  const items = references.chunks.map((chunk) => {
    const parts = references.entriesOf(chunk);
    const numbers =
      parts.length > 1 &&
      html`, in parts ${joined(
        parts.map((part) => html`<a href="${writer.hrefOf(part)}">${part.index + 1}</a>`),
        ", ",
      )}`;
    const details = html`From ${site.nameOf(chunk.header.document.path)}${numbers}.${usedIn(writer, references.usersOf(chunk))}`;
    return { key: chunk.name, term: writer.mention(writer.firstOf(chunk)), details };
  });
  return index(CHUNKS_PAGE, "Chunks", items, "The documents have no chunks.");
}

export function identifiersPage(weaving: Weaving): Page {
  const writer = new CodeWriter(weaving, IDENTIFIERS_PAGE);
  const items = weaving.notes.definitions
    .filter(({ kind }) => kind !== undefined)
    .map(({ name, link, entry, kind, users }) => ({
      key: name,
      term: html`<a href="${writer.href(link)}"><code>${name}</code></a> <small>${kind}</small>`,
      details: html`${entry ? html`Defined in ${writer.mention(entry)}.` : "Defined in a plain file."}${usedIn(
        writer,
        [...users].filter((user) => user !== entry),
      )}`,
    }));
  return index(
    IDENTIFIERS_PAGE,
    "Identifiers",
    items,
    "None are known. They come from TypeScript, and from noweb’s @ %def lines.",
  );
}
