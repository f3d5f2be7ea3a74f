// Warnings for fences that were probably meant as chunks, and are not.

import { type Diagnostic, warning } from "../diagnostic.js";
import type { Document, Range } from "../document.js";
import { lineEnd } from "../lines.js";
import { nearHeaderWarning } from "../near-header.js";
import { endOf } from "../part.js";
import { type Attribute, type FenceHeader, namesChunk, readFenceHeader } from "./attributes.js";
import type { Fence, Opener } from "./open-fence.js";

/** Of a longer info string, only so much is searched. */
const MAX_INFO = 300;
/** What other tools call our attributes. */
const SYNONYM = /^(?:file[-_]?(?:name|path)|path|:?tangle)$/i;
const WITH_COLON = /^(file|name|test):(.*)$/s;
const LMT_INFO = /^\s*[\w+#-]*\s*(?:"[^"]+"|\s[\w./-]+)\s*(\+=)?\s*$/;
const LMT_REFERENCE = /^[ \t]*<<<.+>>>[ \t]*$/m;

function notAFile(document: Document, { start, end }: Range, written: string, meant: string): Diagnostic {
  const fix = `to make this block a chunk, write ${meant}`;
  return warning(`litmap does not recognize ${written}, so it is ignored`, { document, start, end }, { fix });
}

/** For an unknown attribute that says what `file=` or `name=` would. */
export function synonymWarning(
  document: Document,
  attribute: Attribute,
  all: readonly Attribute[],
): Diagnostic | undefined {
  const { key, value } = attribute;
  const [, word = "file", after] = WITH_COLON.exec(key) ?? [];
  const isNear = after !== undefined || (SYNONYM.test(key) && (value !== undefined || key === ":tangle"));
  if (!isNear || all.some((other) => other.key === word)) return undefined;
  const name = (value || after || all[all.indexOf(attribute) + 1]?.key || "…").replace(/"/g, "");
  const written = after === undefined ? key + (value === undefined ? "" : "=") : `${word}:`;
  return notAFile(document, attribute, written, `${word}="${name}"`);
}

/** Whether a line would start a chunk if it opened a fence. */
function opensChunk({ text }: Document, { infoStart, end }: Opener): boolean {
  const next = lineEnd(text, Math.min(end + 1, text.length));
  const start = next - text.slice(end + 1, next).replace(/^[\s>]*/, "").length;
  const body = start < next ? { start, end: next, pad: 0, next: undefined } : undefined;
  return namesChunk(readFenceHeader(text, infoStart, end, body).attributes);
}

/** For a line inside a fence that would open a chunk anywhere else. */
export function swallowedWarning(document: Document, inner: Opener, outer: Opener): Diagnostic[] {
  if (!opensChunk(document, inner)) return [];
  const line = document.lines.lineAt(outer.start) + 1;
  const notes = [{ message: "that block starts here", place: { document, start: outer.start, end: outer.end } }];
  const fix =
    "close that block, or remove its fence if it is a stray one; to show a chunk as an example, make the outer fence longer";
  const message = `this block is not a chunk, because it is inside the block that starts at line ${line}`;
  return [warning(message, { document, start: inner.start, end: inner.end }, { notes, fix })];
}

/** A fence that is never closed takes all the chunks after it, however long it is. */
function swallowedByUnclosed(document: Document, fence: Fence): Diagnostic[] {
  const mark = document.text.slice(fence.start, fence.infoStart);
  for (const { 0: line, 1: lead = "", 2: own = "", index } of document.text
    .slice(fence.end, endOf(fence))
    .matchAll(/^([ \t>]*)(`{3,}|~{3,}).*/gm)) {
    const start = fence.end + index + lead.length;
    const inner = { start, infoStart: start + own.length, end: fence.end + index + line.length };
    // The scanner has noted those that are as long as the outer fence.
    const found = own.startsWith(mark) ? [] : swallowedWarning(document, inner, fence);
    if (found.length > 0) return found;
  }
  return [];
}

/** After a stray fence, a chunk's bare opener closes that, and leaves its header in the prose. */
function headerAfter(document: Document, fence: Fence): Diagnostic[] {
  const { text } = document;
  const start = endOf(fence) + 1;
  const end = lineEnd(text, start);
  return fence.isClosed && /^(?:<<|(?:#|\/\/)\|)/.test(text.slice(end + 1, end + 4))
    ? swallowedWarning(document, { start, infoStart: end, end }, fence)
    : [];
}

/** For a fence that is not a chunk. */
export function ordinaryFenceWarnings(document: Document, fence: Fence, { language = "" }: FenceHeader): Diagnostic[] {
  const { text } = document;
  const { infoStart, end, body } = fence;
  const info = text.slice(infoStart, end).slice(0, MAX_INFO);
  const [, before, path] = language.includes(":") ? (/([\w+#-]+):(\S*[./]\S*\w)/.exec(info) ?? []) : [];
  const inInfo = info.indexOf("<<");
  const shown =
    /^(?:noweb|nw|markdown|md)$/.test(language) || (body && /^@(?:\s|$)/m.test(text.slice(body.start, body.end)));
  const top = body && !shown ? body.start + Math.max(0, text.slice(body.start, body.end).search(/^.*\S/m)) : undefined;
  const found = [
    path && notAFile(document, fence, `${before}:${path}`, `${before === "file" ? "" : `${before} `}file="${path}"`),
    inInfo !== -1 && nearHeaderWarning(document, infoStart + inInfo, end, false),
    top !== undefined && nearHeaderWarning(document, top, lineEnd(text, top), false),
    ...(fence.isClosed ? headerAfter(document, fence) : swallowedByUnclosed(document, fence)),
  ];
  return found.flatMap((one) => one || []);
}

/** For a document that has no chunks. `fences` are its ordinary ones. */
export function lmtWarning(document: Document, fences: readonly Opener[]): Diagnostic[] {
  const { text } = document;
  const named = fences.filter(
    ({ infoStart, end }) =>
      end - infoStart < MAX_INFO &&
      /\S\s+\S|"/.test(text.slice(infoStart, end)) &&
      LMT_INFO.test(text.slice(infoStart, end)),
  );
  const [first] = named;
  const appends = named.some(({ infoStart, end }) => text.slice(infoStart, end).includes("+="));
  if (first === undefined || !(appends || LMT_REFERENCE.test(text))) return [];
  const fix =
    'to convert it, change go main.go to go file=main.go, go "x" to go name="x", and <<<x>>> to <<x>>; remove each +=, because blocks with the same name are always joined, and remove any block that a later one replaces';
  return [
    warning(
      "this document uses the syntax of another tool, lmt, so litmap finds no chunks in it",
      { document, start: first.start, end: first.end },
      { fix },
    ),
  ];
}
