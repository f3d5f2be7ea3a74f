// Weaves a document to Markdown that GitHub and any site generator can show. All that is not ours stays as it is.

import path from "node:path";
import { type Document, placeOfFile, type TextEdit } from "../../tangle/document.js";
import { applyEdits } from "../../tangle/mapping/apply.js";
import { MARKDOWN } from "../../tangle/markdown/syntax.js";
import { chunkMentionsIn } from "../../tangle/mentions.js";
import { NOWEB_MARKS, withoutSigns } from "../../tangle/noweb/prose-marks.js";
import { type Part, prefixOf } from "../../tangle/part.js";
import { CODE_SPAN, proseOf } from "../../tangle/prose-names.js";
import type { Reading } from "../../tangle/syntax.js";
import { editBytes } from "../platform/encode.js";
import { seenFrom } from "../project/project.js";
import { placeOfDeclared } from "../workspace/prose/declarations.js";
import { meaningOf, mentionsIn } from "../workspace/prose/mentions.js";
import { quotationsIn } from "../workspace/prose/quotations.js";
import { type Context, partLines, quotationLines } from "./blocks.js";
import { chunkName, escaped, inlineCode, link } from "./text.js";

/** Finds an escape, or the target of a link to a noweb document. It passes over code. */
const OTHER_MARKS = new RegExp(String.raw`${CODE_SPAN}|@<<|(?<=\]\()[^\s():#]+\.nw(?=[)#])`, "g");

/** Puts lines in the place of a fenced block, in the same list or quote, with a blank line on each side. */
function blockEdit(part: Part, block: readonly string[]): TextEdit {
  const { text, lines } = part.document;
  const lineAt = (line: number): string =>
    line >= 0 && line < lines.count ? text.slice(lines.start(line), lines.end(line)) : "";
  const [top, bottom] = [lines.lineAt(part.start), lines.lineAt(MARKDOWN.blockEnd(part))];
  const startsItem = /[^\s>]/.test(text.slice(lines.start(top), part.start));
  const isApart = (line: number): boolean => !/[^\s>]/.test(lineAt(line));
  const all = [...(startsItem || isApart(top - 1) ? [] : [""]), ...block, ...(isApart(bottom + 1) ? [] : [""])];
  const prefix = prefixOf(part);
  const written = all.map((line, index) => (index === 0 ? line : line === "" ? prefix.trimEnd() : prefix + line));
  return { start: part.start, end: lines.end(bottom), text: written.join("\n") };
}

/** A link cannot hold another. */
function isInLink({ text, lines }: Document, start: number, end: number): boolean {
  const line = lines.lineAt(start);
  return (
    /\[[^\]]*$/.test(text.slice(lines.start(line), start)) && /^[^[]*\][([]/.test(text.slice(end, lines.end(line)))
  );
}

function chunkLink(
  { project, links }: Context,
  document: Document,
  name: string,
  start: number,
  mayLink: boolean,
): string | undefined {
  const chunk = project.program.fullGraph.find(document, name);
  if (chunk === undefined || links.references.entriesOf(chunk).length === 0) return undefined;
  const entry = links.references.firstOf(chunk, project.program.timeline?.stageAt(document, start).index);
  return link(chunkName(name), mayLink ? links.toEntry(document, entry) : undefined);
}

function declarationEdits({ project, links, declarations }: Context, reading: Reading): TextEdit[] {
  const { document } = reading;
  return mentionsIn(reading).flatMap((name) => {
    const meaning = meaningOf(declarations, project, name);
    if (meaning === undefined) return [];
    const declared = meaning.chain.at(-1);
    const output = declarations.at(seenFrom(project, document, name.start)).outputs.get(meaning.file);
    const place = declared ? placeOfDeclared(declared) : (output?.chunk.header ?? placeOfFile(meaning.file));
    return { ...name.written, text: link(inlineCode(name.text), place && links.toPlace(document, place)) };
  });
}

/** In order, without those that overlap an earlier one. */
function inOrder(edits: readonly TextEdit[]): TextEdit[] {
  let done = 0;
  return edits
    .toSorted((a, b) => a.start - b.start)
    .filter(({ start, end }) => {
      const isFree = start >= done;
      if (isFree) done = end;
      return isFree;
    });
}

function markdownEdits(context: Context, reading: Reading): TextEdit[] {
  const { links } = context;
  const { document } = reading;
  const { text } = document;
  const prose = proseOf(reading);
  const mentions = chunkMentionsIn(reading).flatMap(({ name, start, end }): TextEdit[] => {
    const isCode = Number(text[start - 1] === "`" && text[end] === "`");
    // Markdown has no links in an HTML block.
    const mayLink = prose.some((range) => range.start <= start && end <= range.end) && !isInLink(document, start, end);
    const known = chunkLink(context, document, name, start, mayLink);
    if (known === undefined && isCode) return [];
    return [{ start: start - isCode, end: end + isCode, text: known ?? escaped(`<<${name}>>`) }];
  });
  const others = (/@<<|\.nw[)#]/.test(text) ? prose : []).flatMap((range) =>
    [...text.slice(range.start, range.end).matchAll(OTHER_MARKS)].flatMap(({ 0: whole, 1: ticks, index }) => {
      const target = [...links.files.keys()].find((one) => one.path === path.resolve(document.path, "..", whole));
      const written = whole === "@<<" ? escaped("<<") : target && links.toDocument(document, target);
      const start = range.start + index;
      return ticks || !written ? [] : { start, end: start + whole.length, text: written };
    }),
  );
  return [
    ...links.references.entriesIn(document).map((entry) => blockEdit(entry.part, partLines(context, entry))),
    ...quotationsIn(document).map((one) => blockEdit(one.chunk.header, quotationLines(context, one))),
    ...mentions,
    ...others,
  ];
}

function nowebText(context: Context, reading: Reading): string {
  const { document } = reading;
  const mentions = declarationEdits(context, reading);
  const marks = new RegExp(NOWEB_MARKS, "gm");
  function plain(start: number, end: number, startsLine: boolean): string {
    return withoutSigns(document.text.slice(start, end), startsLine).replace(
      marks,
      (written, name?: string, code?: string) => {
        const wanted = name ?? /^<<(.*)>>$/.exec(code ?? "")?.[1];
        const known = wanted === undefined ? undefined : chunkLink(context, document, wanted, start, true);
        return (
          known ??
          (code === undefined ? escaped(written.replace(/^@/, "")) : inlineCode(code.replace(/@(<<|>>)/g, "$1")))
        );
      },
    );
  }
  function prose(from: number, to: number): string {
    const own = mentions.filter(({ start }) => from <= start && start < to);
    const pieces = own.map(({ start, text }, index) => plain(own[index - 1]?.end ?? from, start, index === 0) + text);
    return (pieces.join("") + plain(own.at(-1)?.end ?? from, to, own.length === 0)).replace(/^\n+/, "").trimEnd();
  }
  const entries = context.links.references.entriesIn(document);
  const blocks = entries.flatMap((entry, index) => [
    prose(entries[index - 1]?.end ?? 0, entry.part.start),
    partLines(context, entry).join("\n"),
  ]);
  return `${[...blocks, prose(entries.at(-1)?.end ?? 0, document.text.length)].filter(Boolean).join("\n\n")}\n`;
}

/** The edits that weave a document, in order. */
function weavingEdits(context: Context, reading: Reading): TextEdit[] {
  if (reading.rules === "noweb")
    return [{ start: 0, end: reading.document.text.length, text: nowebText(context, reading) }];
  return inOrder([...markdownEdits(context, reading), ...declarationEdits(context, reading)]);
}

/** `written` is the document's text with its own byte-order mark and line ends, which are kept. */
export function wovenText(context: Context, reading: Reading, written: string): string {
  const edits = weavingEdits(context, reading);
  return written === reading.document.text
    ? applyEdits(written, edits)
    : editBytes(Buffer.from(written), edits).toString();
}
