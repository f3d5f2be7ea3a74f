import type { Document } from "../../../../tangle/document.js";
import type { Entry } from "../../../project/cross-references.js";
import { coloured } from "../code/highlighter.js";
import type { Name } from "../code/notes.js";
import { linkTo, type WeaveContext } from "../context.js";
import { type Content, type Html, html } from "../html.js";
import type { Link } from "../site.js";

/** Text that is copied with a selection, though something else is shown. */
function unseen(text: string): Html {
  return html`<span class="unseen">${text}</span>`;
}

/** A chunk's name, with what noweb quotes in it as code. */
export function nameOf(name: string): Content {
  return name
    .split(/\[\[(.*?\]*)\]\]/)
    .map((piece, index) => (index % 2 === 0 ? piece : html`${unseen("[[")}<code>${piece}</code>${unseen("]]")}`));
}

export function inBrackets(name: string): Html {
  return html`<span class="name">${unseen("<<")}${nameOf(name)}${unseen(">>")}</span>`;
}

/** Writes code and links for one page. */
export class CodeWriter {
  readonly context: WeaveContext;
  readonly page: string;

  constructor(context: WeaveContext, page: string) {
    this.context = context;
    this.page = page;
  }

  href(link: Link): string {
    return this.context.site.href(this.page, link);
  }

  hrefOf(entry: Entry): string {
    return this.href(linkTo(this.context, entry));
  }

  /** A link to a part, by its chunk's name. */
  mention(entry: Entry): Html {
    return html`<a class="mention" href="${this.hrefOf(entry)}">${inBrackets(entry.chunk.name)}</a>`;
  }

  /** The same in a list, which may have several versions of one chunk. */
  mentionWithStage(entry: Entry): Html {
    const { earlier, later } = this.context.references.versionsAround(entry);
    return html`${this.mention(entry)}${(earlier || later) && entry.stage && html` <small>${entry.stage.name}</small>`}`;
  }

  /** A range of one line of a document's code, with its colours and its names. In a copy, a name defines no anchor. */
  range(document: Document, start: number, end: number, isOriginal = true): Content {
    const { notes, site } = this.context;
    const kinds = notes.kindsIn(document);
    const names = notes.namesIn(document);
    const content: Html[] = [];
    let done = start;
    for (let at = start; at < end && names.size > 0; at++) {
      const name = names.get(at);
      if (name === undefined || at + name.length > end) continue;
      const isHome = isOriginal && site.pageOfDocument(document.path) === this.page;
      content.push(
        coloured(document.text, kinds, done, at),
        this.#name(name, coloured(document.text, kinds, at, at + name.length), isHome),
      );
      done = at + name.length;
      at = done - 1;
    }
    return [content, coloured(document.text, kinds, done, end)];
  }

  #name({ hover, definition, isDefining }: Name, text: Html, isHome: boolean): Html {
    const type = hover && html` data-type="${hover}"`;
    if (definition && !(isDefining && isHome)) return html`<a href="${this.href(definition.link)}"${type}>${text}</a>`;
    return html`<span${definition && html` id="${definition.link.anchor}"`}${type} tabindex="-1">${text}</span>`;
  }
}
