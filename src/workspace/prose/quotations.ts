// Blocks with `source=`, which hold a copy of code that lives in another file.

import path from "node:path";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import { excerptOf, patchBetween } from "../../../tangle/diff/print.js";
import type { Document, DocumentEdit, Place, Range } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { withLines } from "../../../tangle/mapping/part-edits.js";
import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { nearest } from "../../../tangle/spelling.js";
import { isInside, realPath, relativePath, showPath } from "../../platform/paths.js";
import { type Project, seenFrom } from "../../project/project.js";
import { blocksOf, isMarkdown, type Quotation } from "../examples/blocks.js";
import type { Declarations, SourceFile } from "./declarations.js";
import { regionsIn } from "./regions.js";

/** What a quotation should hold now. */
export interface Quoted {
  readonly source: SourceFile;
  /** Each line of the copy, as a range of the source's text. */
  readonly lines: readonly Range[];
  readonly code: readonly string[];
  /** The block has these lines, apart from white space at their ends. */
  readonly isCurrent: boolean;
}

const MAX_NAMED = 12;

export function quotationsIn(document: Document): readonly Quotation[] {
  return isMarkdown(document) && /\bsource\s*[=:]/.test(document.text) ? blocksOf(document).quotations : [];
}

/** The file and the part that a quotation names. The path starts from its document. */
export function splitSource({ source: { document, value } }: Quotation): { file: string; part: string | undefined } {
  const [name = "", part] = value.split(/#(.*)/s);
  return { file: path.resolve(path.dirname(document.path), name), part: part || undefined };
}

/** The lines of some ranges, without their common indentation and the blank lines around them. */
function linesOf({ text, lines }: Document, ranges: readonly Range[]): Range[] {
  const all = ranges.flatMap(({ start, end }) => {
    const [first, last] = [lines.lineAt(start), lines.lineAt(end - 1)];
    return Array.from({ length: end > start ? last - first + 1 : 0 }, (_, index) => ({
      start: Math.max(start, lines.start(first + index)),
      end: Math.min(end, lines.end(first + index)),
    }));
  });
  const textOf = ({ start, end }: Range): string => text.slice(start, end);
  const isCode = (line: Range): boolean => /\S/.test(textOf(line));
  const kept = all.slice(all.findIndex(isCode), all.findLastIndex(isCode) + 1);
  let margin = /^[ \t]*/.exec(kept[0] ? textOf(kept[0]) : "")?.[0] ?? "";
  for (const line of kept.filter(isCode)) while (!textOf(line).startsWith(margin)) margin = margin.slice(0, -1);
  return kept.map((line) => ({ start: isCode(line) ? line.start + margin.length : line.end, end: line.end }));
}

/** Takes in the indentation, and a comma or a comment that ends the line. Overloads keep the lines between them. */
function wholeLines({ text, lines }: Document, ranges: readonly Range[]): Range[] {
  const joined: Range[] = [];
  for (const { start, end } of ranges) {
    const [top, bottom] = [lines.start(lines.lineAt(start)), lines.end(lines.lineAt(end))];
    const from = /\S/.test(text.slice(top, start)) ? start : top;
    const to = /^[,;]?\s*(?:\/\/.*)?$/.test(text.slice(end, bottom)) ? bottom : end;
    const last = joined.at(-1);
    const isNext = last && /^(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*$/.test(text.slice(last.end, from));
    joined.splice(joined.length - Number(isNext ?? false), 1, { start: isNext ? last.start : from, end: to });
  }
  return joined;
}

/** The ranges of a part of a file, or why there are none. */
function rangesOf(source: SourceFile, part: string, name: string): readonly Range[] | { reason: string; fix?: string } {
  const regions = regionsIn(source.document.text);
  const [region, other] = regions.filter((one) => one.name === part);
  if (other) return { reason: `${name} has several regions named ${part}`, fix: "give each of them a name of its own" };
  if (region) return region.ranges ?? { reason: `the region ${part} in ${name} has no #endregion` };
  const { declarations, isBroken } = source.outline();
  if (isBroken) return { reason: `${name} has a syntax error` };
  const declaration = declarations.get(part);
  if (declaration) return wholeLines(source.document, declaration.ranges);
  const owner = part.replace(/[^.]*$/, "");
  const siblings = [...declarations.keys()].filter((one) => one.replace(/[^.]*$/, "") === owner);
  const known = [...regions.map((one) => one.name), ...(siblings.length > 0 ? siblings : declarations.keys())];
  const near = nearest(part, known, 3);
  const listed = [...new Set([...(near ? [near] : []), ...known])];
  const more = listed.length > MAX_NAMED ? `, and ${listed.length - MAX_NAMED} more` : "";
  const fix =
    listed.length > 0
      ? `it has ${listed.slice(0, MAX_NAMED).join(", ")}${more}`
      : `it has none: put "#region ${part}" and "#endregion" in comments around the code`;
  return { reason: `${name} has no region or declaration named ${part}`, fix };
}

/** A document may be published, so it takes nothing from outside the project, and nothing hidden. */
function refusalOf(root: string, file: string): string | undefined {
  const names = [file, realPath(file)];
  if (names.some((one) => !isInside(root, one))) return "it is outside the project";
  return names.some((one) => /(?:^|\/)\./.test(relativePath(root, one))) ? "it is a hidden file" : undefined;
}

export function resolveQuotation(
  declarations: Declarations,
  project: Project,
  quotation: Quotation,
): Quoted | Diagnostic {
  const { chunk, source: attribute } = quotation;
  const { file, part } = splitSource(quotation);
  const failure = (reason: string, fix?: string): Diagnostic =>
    warning(`cannot quote ${attribute.value}: ${reason}`, attribute, { fix });
  const refusal = refusalOf(project.root, file);
  if (refusal) return failure(refusal);
  const source = declarations.at(seenFrom(project, attribute.document, attribute.start)).fileAt(file);
  if (source === undefined)
    return failure(`there is no text file ${showPath(file)}`, "the path starts from this document's folder");
  if (file === attribute.document.path) return failure("a document cannot quote itself");
  if (source.module?.errors.length) return failure(`the chunks of ${showPath(file)} have errors`);
  const { text } = source.document;
  const ranges = part === undefined ? [{ start: 0, end: text.length }] : rangesOf(source, part, showPath(file));
  if ("reason" in ranges) return failure(ranges.reason, ranges.fix);
  const lines = linesOf(source.document, ranges);
  const code = lines.map(({ start, end }) => text.slice(start, end));
  return { source, lines, code, isCurrent: trimmed(expand(chunk).text) === trimmed(code.join("\n")) };
}

/** Editors and formatters remove white space from the ends of lines. */
function trimmed(text: string): string {
  return text.replace(/[ \t]+$/gm, "").trimEnd();
}

/** Where the quoted code starts: in a plain file, or in a chunk. */
export function placeOfQuoted({ source: { module, document }, lines }: Quoted): Place | undefined {
  const start = lines[0]?.start ?? 0;
  return module ? rangeToDocument(module.expansion, start, start + 1) : { document, start, end: start };
}

export function staleWarning({ chunk, source: attribute }: Quotation, quoted: Quoted): Diagnostic {
  const { code } = quoted;
  const changed = patchBetween(trimmed(expand(chunk).text), trimmed(code.join("\n")))[0]?.lines ?? [];
  const [removed, added] = ["-", "+"].map((sign) =>
    changed.filter((line) => line[0] === sign).map((line) => line.slice(1)),
  );
  const place = placeOfQuoted(quoted);
  const notes = place && [
    { message: "the source has changed:", place, excerpt: excerptOf(removed ?? [], added ?? []) },
  ];
  return warning(`this quotation differs from ${attribute.value}`, attribute, {
    notes,
    fix: "run litmap check --update",
  });
}

/** The edits that give some quotations of one document their new code. Undefined if the document would not reproduce it. */
export function updateEdits(
  document: Document,
  stale: ReadonlyMap<Quotation, Quoted>,
): readonly DocumentEdit[] | undefined {
  const lines = new Map(
    Array.from(stale, ([{ chunk }, { code }]) => [chunk, [code.map((line) => (line ? [line] : []))]]),
  );
  const before = blocksOf(document).program;
  const { edits, program } = withLines(before, lines);
  const holds = ([{ chunk }, { code }]: [Quotation, Quoted]): boolean =>
    trimmed(expand(program.graph.chunk(chunk.id)).text) === trimmed(code.join("\n"));
  const hasSameChunks = program.graph.count === before.graph.count;
  return hasSameChunks && [...stale].every(holds) ? edits : undefined;
}
