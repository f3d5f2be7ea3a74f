// Mentions and quotations on a page.

import type { Place } from "../../../../tangle/document.js";
import { expand } from "../../../../tangle/expand.js";
import { copiesWithin } from "../../../../tangle/mapping/ranges.js";
import { statOf } from "../../../platform/paths.js";
import type { Quotation } from "../../../workspace/examples/blocks.js";
import { placeOfDeclared, type SourceFile } from "../../../workspace/prose/declarations.js";
import { placeOfQuoted, type Quoted, resolveQuotation, splitSource } from "../../../workspace/prose/quotations.js";
import { mayPublish, type WeaveContext } from "../context.js";
import { type Content, type Html, html } from "../html.js";
import type { Named } from "../prose/slots.js";
import { LARGEST_SHOWN, type Link, lineAnchor } from "../site.js";
import type { CodeWriter } from "./code.js";

/** The page of a document, an output or a plain file. Undefined if the site may not have one. */
function pageOf(context: WeaveContext, file: string): string | undefined {
  const { site, outputs, stages, project, declarations } = context;
  const known = site.pageOfDocument(file);
  if (known !== undefined || outputs.has(file)) return known ?? site.pageOfFile(file);
  const earlier = stages.findLast(({ files }) => files.has(file))?.files.get(file);
  if (earlier) return earlier.page;
  const isShown = mayPublish(context, file) && (statOf(file)?.size ?? 0) < LARGEST_SHOWN;
  const source = isShown ? declarations.at(project).fileAt(file) : undefined;
  return source && !source.module ? site.pageOfFile(file) : undefined;
}

function linkToLine(context: WeaveContext, { module }: SourceFile, place: Place | undefined): Link | undefined {
  const page =
    place && (module ? context.site.pageOfDocument(place.document.path) : pageOf(context, place.document.path));
  return place && page ? { page, anchor: lineAnchor(place.document.lines.lineAt(place.start)) } : undefined;
}

export function renderName(writer: CodeWriter, text: string, { meaning, isMention }: Named, mayLink: boolean): Html {
  const { context } = writer;
  const declared = meaning.chain.at(-1);
  const place = declared && placeOfDeclared(declared);
  const name = place && context.notes.namesIn(place.document).get(place.start);
  const page = declared ? undefined : pageOf(context, meaning.file);
  const own = declared?.source.module && name?.definition?.link;
  const link = own ?? (declared ? linkToLine(context, declared.source, place) : page && { page });
  const code = html`<code>${text}</code>`;
  const type = name?.hover && (isMention || own) && html` data-type="${name.hover}"`;
  return link && mayLink ? html`<a class="named" href="${writer.href(link)}"${type}>${code}</a>` : code;
}

/** The source's own lines, with their colors and their names. */
function sourceLines(writer: CodeWriter, { source: { document, module }, lines }: Quoted): Content[] {
  return lines.map(({ start, end }) => {
    if (module === undefined) return writer.range(document, start, end, false);
    const content: Content[] = [];
    let done = start;
    for (const copy of end > start ? copiesWithin(module.expansion.spans, start, end) : []) {
      const range = writer.range(copy.document, copy.offset, copy.offset + copy.end - copy.start, false);
      content.push(document.text.slice(done, copy.start), range);
      done = copy.end;
    }
    return [content, document.text.slice(done, end)];
  });
}

/** A copy that is out of date is shown as the document has it, and says so. */
export function renderQuotation(writer: CodeWriter, quotation: Quotation): Html {
  const { context } = writer;
  const found = resolveQuotation(context.declarations, context.project, quotation);
  const quoted = "severity" in found ? undefined : found;
  const { file, part } = splitSource(quotation);
  const place = quoted && placeOfQuoted(quoted);
  const link = quoted && linkToLine(context, quoted.source, place);
  const name = html`<code>${quoted ? context.site.nameOf(file) : quotation.source.value}</code>`;
  const caption = html`<span class="label">From</span> ${link ? html`<a href="${writer.href(link)}">${name}</a>` : name}${quoted && part && html` <code>${part}</code>`}${!quoted?.isCurrent && html` <span class="sign">may be out of date</span>`}`;
  const lines = quoted?.isCurrent ? sourceLines(writer, quoted) : expand(quotation.chunk).text.split("\n").slice(0, -1);
  const code = lines.map((line) => html`<span class="line">${line}\n</span>`);
  return html`<figure class="chunk quotation"><figcaption>${caption}</figcaption><pre tabindex="0"><code>${code}</code></pre></figure>\n`;
}
