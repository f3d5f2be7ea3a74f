import type { Chunk } from "../../../../tangle/chunk.js";
import { expand } from "../../../../tangle/expand.js";
import { Lines } from "../../../../tangle/lines.js";
import { copiesWithin } from "../../../../tangle/mapping/ranges.js";
import { readText } from "../../../platform/decode.js";
import type { Entry } from "../../../project/cross-references.js";
import { coloured, languageOfFile } from "../code/highlighter.js";
import { linkTo, type WeaveContext } from "../context.js";
import { type Content, type Html, html } from "../html.js";
import { lineAnchor } from "../site.js";
import type { StageFiles } from "../stage-files.js";
import { CodeWriter } from "./code.js";
import type { Page } from "./layout.js";
import { stageLink } from "./stage.js";

/** The line's number is the link, and the style sheet writes it, so that a selection holds only code. */
function numbered(line: number, content: Content, href: string, label: string, start?: string): Html {
  const number = html`<a class="number" href="${href}" data-number="${line + 1}" aria-label="${label}"></a>`;
  return html`<span class="line" id="${lineAnchor(line)}"${start !== undefined && html` data-chunk="${start}"`}>${number}${content}\n</span>`;
}

/** The lines of a file, each made when it is asked for, and in order. */
interface Listing {
  readonly count: number;
  lineAt(line: number): Html;
}

function headerOf({ references }: WeaveContext, { header }: Chunk): Entry {
  return references.entryAt(header.document, header.start) as Entry;
}

function outputLines(writer: CodeWriter, chunk: Chunk): Listing {
  const { context } = writer;
  const { text, spans } = expand(chunk);
  const lines = Lines.of(text);
  let entry = headerOf(context, chunk);
  let named: Entry | undefined;
  const lineAt = (line: number): Html => {
    const content: Content[] = [];
    let anchor: string | undefined;
    let done = lines.start(line);
    // With its line end, so that an empty line has a copy too.
    for (const { start: from, end, document, offset } of copiesWithin(spans, done, lines.end(line) + 1)) {
      const to = Math.min(end, lines.end(line));
      content.push(text.slice(done, from), writer.range(document, offset, offset + to - from));
      done = to;
      if (anchor !== undefined) continue;
      anchor = lineAnchor(document.lines.lineAt(offset));
      entry = context.references.entryAt(document, offset) ?? entry;
    }
    content.push(text.slice(done, lines.end(line)));
    const link = linkTo(context, entry);
    const name = entry.chunk.name.replace(/\[\[|\]\]/g, "");
    const isNew = entry !== named && lines.end(line) > lines.start(line);
    if (isNew) named = entry;
    return numbered(
      line,
      content,
      writer.href({ ...link, anchor: anchor ?? link.anchor }),
      `Line ${line + 1}, in ${name}`,
      isNew ? name : undefined,
    );
  };
  return { count: lines.count - 1, lineAt };
}

async function plainLines({ highlighter, inputs }: WeaveContext, file: string): Promise<Listing> {
  inputs.note(file);
  const text = readText(file).document?.text.replace(/\n$/, "") ?? "";
  const kinds = await highlighter.kindsOf(text, languageOfFile(file));
  const lines = Lines.of(text);
  const lineAt = (line: number): Html =>
    numbered(
      line,
      coloured(text, kinds, lines.start(line), lines.end(line)),
      `#${lineAnchor(line)}`,
      `Line ${line + 1}`,
    );
  return { count: lines.count, lineAt };
}

/** The page of an output, perhaps of an `earlier` version, or of a plain file that something links to. */
export async function filePage(
  context: WeaveContext,
  file: string,
  path: string,
  earlier?: { chunk: Chunk; listing: StageFiles },
): Promise<Page> {
  const writer = new CodeWriter(context, path);
  const chunk = earlier?.chunk ?? context.outputs.get(file);
  const when = earlier && html`, as stage ${stageLink(writer, earlier.listing)} leaves it`;
  const title = context.site.nameOf(file);
  const about = chunk
    ? html`This is ${writer.mention(headerOf(context, chunk))} with all its references expanded${when}. Click a line number to see that line in its document.`
    : "This file is not generated from a document.";
  const { count, lineAt } = chunk ? outputLines(writer, chunk) : await plainLines(context, file);
  function* content(): Generator<Html> {
    yield html`<article><h1><code>${title}</code></h1><p>${about}</p><figure class="chunk file"><figcaption>${count} ${count === 1 ? "line" : "lines"}</figcaption><pre tabindex="0"><code>`;
    for (let line = 0; line < count; line++) yield lineAt(line);
    yield html`</code></pre></figure></article>`;
  }
  return { path, title, content: content(), isWide: true };
}
