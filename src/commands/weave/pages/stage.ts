import type { Document } from "../../../../tangle/document.js";
import type { WeaveContext } from "../context.js";
import { type Content, type Html, html, joined } from "../html.js";
import type { StageFiles } from "../stage-files.js";
import { CodeWriter } from "./code.js";
import type { Page } from "./layout.js";

export function stageLink(writer: CodeWriter, { stage, page }: StageFiles): Html {
  return html`<a href="${writer.href({ page })}">${stage.name}</a>`;
}

/** Ends a document's page with a link to the files of each of its stages. */
export function stageLinks(writer: CodeWriter, document: Document): Content {
  const own = writer.context.stages.filter(({ stage }) => stage.document === document);
  const [only, other] = own;
  if (only === undefined) return undefined;
  const links = own.map((listing) => stageLink(writer, listing));
  return other
    ? html`<p class="stage-files">See the files as each stage leaves them: ${joined(links, ", ")}.</p>`
    : html`<p class="stage-files"><a href="${writer.href({ page: only.page })}">See the files as this chapter leaves them</a></p>`;
}

/** The list of a stage's files. */
export function stagePage(context: WeaveContext, { stage, page: path, files, removed }: StageFiles): Page {
  const { site, stages } = context;
  const writer = new CodeWriter(context, path);
  const title = `Files at stage ${stage.name}`;
  const rows = [...files.keys(), ...removed].sort().map((file) => {
    const { page, change } = files.get(file) ?? { page: undefined, change: "removed" };
    const name = html`<code>${site.nameOf(file)}</code>`;
    return html`<li>${page ? html`<a href="${writer.href({ page })}">${name}</a>` : html`<del>${name}</del>`}${change && html` <small>${change}</small>`}</li>`;
  });
  const home = site.pageOfDocument(stage.document.path);
  const source =
    home &&
    html`<p>This stage is explained in <a href="${writer.href({ page: home })}">${site.nameOf(stage.document.path)}</a>.</p>`;
  const turns = [stages[stage.index - 1], stages[stage.index + 1]].map(
    (other, index) =>
      other &&
      html`<a class="${index === 0 ? "before" : "after"}" href="${writer.href({ page: other.page })}">${other.stage.name}</a>`,
  );
  const list = rows.length > 0 ? html`<ul class="files">${rows}</ul>` : html`<p>There are no files yet.</p>`;
  const content = html`<article><h1>${title}</h1>${source}${list}</article><nav class="turns" aria-label="Previous and next stage">${turns}</nav>`;
  return { path, title, content: [content] };
}
