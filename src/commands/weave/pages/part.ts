import type { Diagnostic } from "../../../../tangle/diagnostic.js";
import { isTestName, TEST_PREFIX } from "../../../../tangle/part.js";
import type { Entry, Segment } from "../../../project/cross-references.js";
import { type Content, type Html, html, joined } from "../html.js";
import { lineAnchor } from "../site.js";
import { type CodeWriter, inBrackets, nameOf } from "./code.js";

/** A later part lists no more of its chunk's users than this. The first lists all. */
const MAX_USERS = 5;

function reference(writer: CodeWriter, written: string, target: Segment["target"]): Html {
  const name = inBrackets(written.slice(2, -2));
  return target
    ? html`<a class="reference" href="${writer.hrefOf(writer.firstOf(target))}">${name}</a>`
    : html`<mark>${name}</mark>`;
}

/** Each line has the anchor of its number in the document, and ends in its own newline. */
function linesOf(writer: CodeWriter, { part: { document }, runs }: Entry): Html[] {
  const { text, lines } = document;
  const made: Html[] = [];
  let content: Content[] = [];
  const endLine = (offset: number): void => {
    made.push(html`<span class="line" id="${lineAnchor(lines.lineAt(offset))}">${content}\n</span>`);
    content = [];
  };
  for (const segments of runs) {
    let done = segments[0]?.start ?? 0;
    for (const { start, end, pad = 0, target } of segments) {
      // In Entangled, a reference to a chunk without lines takes its line end with it.
      if (text.slice(done, start).includes("\n")) endLine(done);
      content.push(" ".repeat(pad));
      done = end;
      if (target !== undefined) {
        content.push(reference(writer, text.slice(start, end), target));
        continue;
      }
      let from = start;
      for (let line = lines.lineAt(start); lines.end(line) < end; line++) {
        content.push(writer.range(document, from, lines.end(line)));
        endLine(from);
        from = lines.start(line + 1);
      }
      content.push(writer.range(document, from, end));
    }
    endLine(done);
  }
  return made;
}

function headingOf(writer: CodeWriter, { chunk, index, anchor }: Entry, file: string | undefined): Html {
  const { name } = chunk;
  const title = name.startsWith(TEST_PREFIX)
    ? html`<span class="label">Test</span> ${nameOf(name.slice(TEST_PREFIX.length))}`
    : isTestName(name)
      ? html`<span class="label">Test set-up</span>`
      : inBrackets(name);
  const sign =
    index === 0
      ? html`<span class="sign" title="is defined as">≡</span>`
      : html`<span class="sign" title="continues">+≡</span>`;
  const { site } = writer.context;
  const output =
    file &&
    html`<a class="output" href="${writer.href({ page: site.pageOfFile(file) })}">${site.nameOf(file) === name ? "whole file" : site.nameOf(file)}</a>`;
  return html`<figcaption><a class="self" href="#${anchor}">${title}</a> ${(index > 0 || !isTestName(name)) && sign}${output}</figcaption>`;
}

function footerOf(writer: CodeWriter, { chunk, index }: Entry): Content {
  const { references } = writer.context;
  const parts = references.entriesOf(chunk);
  const users = references.usersOf(chunk);
  const shown = index === 0 ? users : users.slice(0, MAX_USERS);
  const more =
    shown.length < users.length &&
    html`, and <a href="${writer.hrefOf(writer.firstOf(chunk))}">${users.length - shown.length} more</a>`;
  const step = (rel: string, entry: Entry | undefined, text: string): Content =>
    entry && html` <a rel="${rel}" href="${writer.hrefOf(entry)}">${text}</a>`;
  const sentences = [
    users.length > 0 &&
      html`<span>Used in ${joined(
        shown.map((user) => writer.mention(user)),
        ", ",
      )}${more}</span>`,
    parts.length > 1 &&
      html`<span class="steps">Part ${index + 1} of ${parts.length}${step("prev", parts[index - 1], "previous")}${step("next", parts[index + 1], "next")}</span>`,
  ];
  return sentences.some(Boolean) && html`<div class="uses">${sentences}</div>`;
}

export function errorNotice({ message, place, suggestion }: Diagnostic): Html {
  const hint = suggestion && html`; did you mean ${inBrackets(suggestion.name)}?`;
  return html`<p class="fault"><strong>Line ${place.document.lines.lineAt(place.start) + 1}:</strong> ${message}${hint}</p>`;
}

/** `file` is the output that the part's chunk is. */
export function renderPart(
  writer: CodeWriter,
  entry: Entry,
  file: string | undefined,
  errors: readonly Diagnostic[],
): Html {
  const code = html`<pre tabindex="0"><code>${linesOf(writer, entry)}</code></pre>`;
  return html`<figure class="chunk" id="${entry.anchor}">${headingOf(writer, entry, file)}${code}${errors.map(errorNotice)}${footerOf(writer, entry)}</figure>\n`;
}
