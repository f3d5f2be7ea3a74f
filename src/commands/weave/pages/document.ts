import { type Chunk, reachedFrom } from "../../../../tangle/chunk.js";
import { type Diagnostic, isError } from "../../../../tangle/diagnostic.js";
import type { Document } from "../../../../tangle/document.js";
import { append } from "../../../platform/lists.js";
import type { Entry } from "../../../project/cross-references.js";
import type { Definition } from "../code/notes.js";
import type { WeaveContext } from "../context.js";
import { type Content, type Html, html } from "../html.js";
import type { Prose } from "../prose/read.js";
import { type Fillers, renderProse } from "../prose/render.js";
import { CodeWriter, inBrackets } from "./code.js";
import type { Needs, Page } from "./layout.js";
import { renderName, renderQuotation } from "./named.js";
import { errorNotice, type OutputLink, renderPart } from "./part.js";
import { stageLinks } from "./stage.js";

interface DocumentPage extends Page {
  /** The markup of the parts that another page may open in place, by anchor. Known once the content has been read. */
  readonly shared: Record<string, string>;
}

/** The chunks that may be opened on a page other than that of one of their parts. */
function sharedChunks({ references }: WeaveContext): Set<Chunk> {
  const spansPages = (chunk: Chunk): boolean =>
    [...references.entriesOf(chunk), ...references.usersOf(chunk)].some(
      ({ part }) => part.document !== chunk.header.document,
    );
  return reachedFrom(references.chunks.filter(spansPages));
}

/** Makes the pages of documents. */
export class DocumentPages {
  readonly #context: WeaveContext;
  readonly #shared: Set<Chunk>;
  /** For each stage, or for the one program: the file of each output, by its chunk's id. */
  readonly #files: Map<number, OutputLink>[];
  readonly #errors = new Map<Entry | Document, Diagnostic[]>();
  readonly #definitions = new Map<string, Definition[]>();

  constructor(context: WeaveContext) {
    const { project, references, outputs, stages, notes, site } = context;
    this.#context = context;
    this.#shared = sharedChunks(context);
    this.#files =
      stages.length > 0
        ? stages.map(({ files }) => new Map(Array.from(files, ([file, { chunk, page }]) => [chunk.id, { file, page }])))
        : [new Map(Array.from(outputs, ([file, { id }]) => [id, { file, page: site.pageOfFile(file) }]))];
    for (const error of project.diagnostics.filter(isError))
      append(this.#errors, references.entryAt(error.place.document, error.place.start) ?? error.place.document, error);
    for (const definition of notes.definitions)
      if (definition.kind !== undefined) append(this.#definitions, definition.name, definition);
  }

  /** `neighbours` are the documents before and after it. */
  pageOf(prose: Prose, neighbours: readonly (Prose | undefined)[], onPart: (entry: Entry) => void): DocumentPage {
    const { page: path, title, author, language, headings, document } = prose;
    const writer = new CodeWriter(this.#context, path);
    const { references, project } = this.#context;
    const stage = project.program.timeline?.stageAt(document, document.text.length).index;
    const shared: Record<string, string> = {};
    const fillers: Fillers = {
      part: (entry) => {
        const output = this.#files[entry.stage ? entry.from : entry.to - 1]?.get(entry.chunk.id);
        const made = renderPart(writer, entry, output, this.#errors.get(entry) ?? []);
        if (this.#shared.has(entry.chunk)) shared[entry.anchor] = made.markup;
        onPart(entry);
        return made;
      },
      quotation: (quotation) => renderQuotation(writer, quotation),
      inline: (slot, mayLink) => {
        if (slot.kind === "name")
          return mayLink ? writer.mention(references.firstOf(slot.chunk, stage)) : inBrackets(slot.chunk.name);
        if (slot.named) return renderName(writer, slot.code, slot.named, mayLink);
        if (slot.code.startsWith("\n")) return html`<code class="lines">${slot.code.slice(1)}</code>`;
        const [only, other] = (mayLink && this.#definitions.get(slot.code)) || [];
        const code = html`<code>${slot.code}</code>`;
        return only && !other ? html`<a href="${writer.href(only.link)}">${code}</a>` : code;
      },
    };
    const needs: Needs = {};
    const body = renderProse(this.#context, prose, fillers, needs);
    const hasTitle = headings.some(({ depth, text }) => depth === 1 && text === title);
    const head = html`${!hasTitle && html`<h1>${title}</h1>`}${author && html`<p class="author">${prose.slots.restore(author)}</p>`}`;
    const turns = neighbours.map(
      (other, index): Content =>
        other &&
        html`<a class="${index === 0 ? "before" : "after"}" href="${writer.href({ page: other.page })}">${other.title}</a>`,
    );
    const footer =
      turns.some(Boolean) && html`<nav class="turns" aria-label="Previous and next document">${turns}</nav>`;
    const errors = this.#errors.get(document)?.map(errorNotice);
    async function* content(): AsyncGenerator<Html> {
      yield html`<article>${head}${errors}`;
      yield* body;
      yield html`${stageLinks(writer, document)}</article>${footer}`;
    }
    return { path, title, language, headings, needs, shared, content: content() };
  }
}
