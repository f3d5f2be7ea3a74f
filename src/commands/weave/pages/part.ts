import type { Diagnostic } from "../../../../tangle/diagnostic.js";
import { isTestName, TEST_PREFIX } from "../../../../tangle/part.js";
import type { Entry } from "../../../project/cross-references.js";
import { type Content, type Html, html, joined } from "../html.js";
import { type CodeWriter, inBrackets, nameOf } from "./code.js";
import { diffLines, plainLines } from "./lines.js";

/** A later part lists no more of its chunk's users than this. The first lists all. */
const MAX_USERS = 5;

/** A generated file, and its page. */
export interface OutputLink {
  readonly file: string;
  readonly page: string;
}

function titleOf({ chunk: { name } }: Entry): Html {
  if (name.startsWith(TEST_PREFIX))
    return html`<span class="label">Test</span> ${nameOf(name.slice(TEST_PREFIX.length))}`;
  return isTestName(name) ? html`<span class="label">Test set-up</span>` : inBrackets(name);
}

function signOf({ chunk, index, part }: Entry, isReplacement: boolean): Content {
  if (isReplacement) return html`<span class="sign">${part.body ? "is replaced" : "is removed"}</span>`;
  if (index > 0) return html`<span class="sign" title="continues">+≡</span>`;
  return !isTestName(chunk.name) && html`<span class="sign" title="is defined as">≡</span>`;
}

function headingOf(writer: CodeWriter, entry: Entry, output: OutputLink | undefined, isReplacement: boolean): Html {
  const name = output && writer.context.site.nameOf(output.file);
  const file =
    output &&
    html`<a class="output" href="${writer.href(output)}">${name === entry.chunk.name ? "whole file" : name}</a>`;
  const whole =
    isReplacement && entry.part.body && html`<label class="switch"><input type="checkbox"> Show whole</label>`;
  return html`<figcaption><a class="self" href="#${entry.anchor}">${titleOf(entry)}</a> ${signOf(entry, isReplacement)}${file}${whole}</figcaption>`;
}

function footerOf(writer: CodeWriter, entry: Entry): Content {
  const { references, site } = writer.context;
  const { version: parts, index } = entry;
  const users = references.usersOfEntry(entry);
  const shown = index === 0 ? users : users.slice(0, MAX_USERS);
  const more =
    shown.length < users.length &&
    html`, and <a href="${writer.hrefOf(parts[0] as Entry)}">${users.length - shown.length} more</a>`;
  const step = (rel: string, other: Entry | undefined, text: string): Content =>
    other && html` <a rel="${rel}" href="${writer.hrefOf(other)}">${text}</a>`;
  const version = (kind: string, other: Entry): Html =>
    html`<a class="${kind}" href="${writer.hrefOf(other)}">${other.stage?.name ?? site.nameOf(other.part.document.path)}</a>`;
  const { earlier, later } = references.versionsAround(entry);
  const sentences = [
    users.length > 0 &&
      html`<span>Used in ${joined(
        shown.map((user) => writer.mention(user)),
        ", ",
      )}${more}</span>`,
    index === 0 && earlier && html`<span>Replaces the version in ${version("earlier", earlier)}</span>`,
    later && html`<span>${later.part.body ? "Replaced" : "Removed"} in ${version("later", later)}</span>`,
    parts.length > 1 &&
      html`<span class="steps">Part ${index + 1} of ${parts.length}${step("prev", parts[index - 1], "previous")}${step("next", parts[index + 1], "next")}</span>`,
  ];
  return sentences.some(Boolean) && html`<div class="uses">${sentences}</div>`;
}

export function errorNotice({ message, place, suggestion }: Diagnostic): Html {
  const hint = suggestion && html`; did you mean ${inBrackets(suggestion.name)}?`;
  return html`<p class="fault"><strong>Line ${place.document.lines.lineAt(place.start) + 1}:</strong> ${message}${hint}</p>`;
}

/** `output` is the file that the part's chunk is. */
export function renderPart(
  writer: CodeWriter,
  entry: Entry,
  output: OutputLink | undefined,
  errors: readonly Diagnostic[],
): Html {
  const earlier = entry.index === 0 ? writer.context.references.versionsAround(entry).earlier : undefined;
  const lines = earlier ? diffLines(writer, entry, earlier.version) : plainLines(writer, entry);
  const heading = headingOf(writer, entry, output, earlier !== undefined);
  const stage = entry.stage && html` data-stage="${entry.from}"`;
  const figure = html`<figure class="chunk${earlier && " diff"}" id="${entry.anchor}"${stage}>${heading}<pre tabindex="0"><code>${lines}</code></pre>${errors.map(errorNotice)}${footerOf(writer, entry)}</figure>\n`;
  if (!entry.part.isHidden) return figure;
  return html`<details class="collapsed"${errors.length > 0 && html` open`}><summary>${titleOf(entry)}</summary>${figure}</details>\n`;
}
