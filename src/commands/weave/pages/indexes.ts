import type { Chunk } from "../../../../tangle/chunk.js";
import { append } from "../../../platform/lists.js";
import type { Entry } from "../../../project/cross-references.js";
import type { WeaveContext } from "../context.js";
import { type Content, type Html, html, joined } from "../html.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE } from "../site.js";
import { CodeWriter } from "./code.js";
import { type Frame, outline, type Page } from "./layout.js";
import { stageLink } from "./stage.js";

const { compare } = new Intl.Collator("en", { numeric: true });

export function contentsPage(context: WeaveContext, { title, chapters: all }: Frame): Page {
  const { site, outputs, stages } = context;
  const writer = new CodeWriter(context, site.contentsPage);
  const chapters = all.map(({ label, depth, prose }) => {
    const level = depth > 0 && html` data-depth="${depth}"`;
    if (prose === undefined) return html`<li${level}><span class="group">${label}</span></li>`;
    const { page, document, headings } = prose;
    return html`<li${level}><a href="${writer.href({ page })}">${label}</a> <small>${site.nameOf(document.path)}</small>${outline(headings, (anchor) => writer.href({ page, anchor }))}</li>`;
  });
  const files = [...outputs.keys()]
    .sort(compare)
    .map(
      (file) =>
        html`<li><a href="${writer.href({ page: site.pageOfFile(file) })}"><code>${site.nameOf(file)}</code></a></li>`,
    );
  const content = html`<article><h1>${title}</h1><h2>Documents</h2><ul class="contents">${chapters}</ul>${files.length > 0 && html`<h2>Files</h2><ul class="files">${files}</ul>`}${stages.length > 0 && html`<h2>Files at each stage</h2><ol class="files">${stages.map((one) => html`<li>${stageLink(writer, one)}</li>`)}</ol>`}</article>`;
  return { path: site.contentsPage, title: "Contents", content: [content] };
}

interface Item {
  readonly key: string;
  /** The term and its details. */
  row(): Html;
}

/** An index in alphabetical order, with a heading for each letter. */
function index(path: string, title: string, items: readonly Item[], whenEmpty: string): Page {
  const byLetter = new Map<string, Item[]>();
  const keyed = items.map((item) => ({ ...item, key: item.key.replace(/^[^\p{L}\p{N}]+/u, "") }));
  for (const item of keyed.sort((a, b) => compare(a.key, b.key)))
    append(byLetter, /^\p{L}/u.exec(item.key.normalize("NFD"))?.[0].toUpperCase() ?? "0–9", item);
  const letters = Array.from(byLetter.keys(), (letter) => html`<a href="#${letter}">${letter}</a>`);
  function* content(): Generator<Html> {
    const top =
      items.length === 0 ? html`<p>${whenEmpty}</p>` : html`<nav class="letters" aria-label="Letters">${letters}</nav>`;
    yield html`<article><h1>${title}</h1>${top}`;
    for (const [letter, group] of byLetter) {
      yield html`<h2 id="${letter}">${letter}</h2><dl class="index">`;
      for (const { row } of group) yield row();
      yield html`</dl>`;
    }
    yield html`</article>`;
  }
  return { path, title, content: content() };
}

function usedIn(writer: CodeWriter, users: readonly Entry[]): Content {
  return (
    users.length > 0 &&
    html` Used in ${joined(
      users.map((user) => writer.mentionWithStage(user)),
      ", ",
    )}.`
  );
}

export function chunksPage(context: WeaveContext): Page {
  const { references, site } = context;
  const writer = new CodeWriter(context, CHUNKS_PAGE);
  const rowOf = (chunk: Chunk): Html => {
    const parts = references.entriesOf(chunk);
    const numbers =
      parts.length > 1 &&
      html`, in parts ${joined(
        parts.map((part, index) => html`<a href="${writer.hrefOf(part)}">${index + 1}</a>`),
        ", ",
      )}`;
    const details = html`From ${site.nameOf(chunk.header.document.path)}${numbers}.${usedIn(writer, references.usersOf(chunk))}`;
    return html`<dt>${writer.mention(parts[0] as Entry)}</dt><dd>${details}</dd>`;
  };
  const items = references.chunks.map((chunk) => ({ key: chunk.name, row: () => rowOf(chunk) }));
  return index(CHUNKS_PAGE, "Chunks", items, "The documents have no chunks.");
}

export function identifiersPage(context: WeaveContext): Page {
  const writer = new CodeWriter(context, IDENTIFIERS_PAGE);
  const items = context.notes.definitions
    .filter(({ kind }) => kind !== undefined)
    .map(({ name, link, entry, kind, users }) => ({
      key: name,
      row: () =>
        html`<dt><a href="${writer.href(link)}"><code>${name}</code></a> <small>${kind}</small></dt><dd>${entry ? html`Defined in ${writer.mentionWithStage(entry)}.` : "Defined in a plain file."}${usedIn(
          writer,
          [...new Set(users)],
        )}</dd>`,
    }));
  return index(
    IDENTIFIERS_PAGE,
    "Identifiers",
    items,
    "No identifiers were found. This index lists TypeScript and JavaScript declarations, and names on noweb’s @ %def lines.",
  );
}
