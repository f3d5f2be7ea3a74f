// A document's headings and chunks, as an outline and as ranges to fold.

import { type DocumentSymbol, type FoldingRange, SymbolKind } from "vscode-languageserver";
import type { Document, Place } from "../../../tangle/document.js";
import { partsIn } from "../../../tangle/program.js";
import { proseOf } from "../../../tangle/prose-names.js";
import { syntaxOf } from "../../../tangle/syntaxes.js";
import type { Project } from "../../project/project.js";
import { proseReadings } from "../../workspace/prose/prose.js";
import { partSymbols } from "./chunks/features.js";
import { rangeOf } from "./texts.js";

/** As a place, it is the heading. */
interface Section extends Place {
  readonly title: string;
  readonly depth: number;
  /** Where its last line that is not blank ends. */
  readonly last: number;
}

const HEADING =
  /^(?:@ | {0,3})(?:(#{1,6})[ \t]+(.+?)[ \t#]*$|\\(chapter|(?:sub)*section)\*?\{(.+)\}|(\w.*)\n(=+|-+)[ \t]*$)/gm;
const LATEX_LEVELS = ["chapter", "section", "subsection", "subsubsection"];

function sectionsOf(project: Project, document: Document): Section[] {
  const reading = proseReadings(project).find((one) => one.document === document);
  const headings = (reading ? proseOf(reading) : []).flatMap((prose) =>
    Array.from(document.text.slice(prose.start, prose.end).matchAll(HEADING), (match) => {
      const { 0: whole, 1: marks, 2: marked, 3: command, 4: argument, 5: underlined, 6: line = "", index } = match;
      const depth = marks?.length ?? (command ? LATEX_LEVELS.indexOf(command) : line.startsWith("=") ? 1 : 2);
      const start = prose.start + index;
      return {
        document,
        start,
        end: start + whole.length,
        title: (marked ?? argument ?? underlined ?? "").trim() || "#",
        depth,
      };
    }),
  );
  return headings.map((heading, index) => {
    const next = headings.find(({ depth }, other) => other > index && depth <= heading.depth);
    return { ...heading, last: heading.start + document.text.slice(heading.start, next?.start).trimEnd().length };
  });
}

export function outlineOf(project: Project, document: Document): DocumentSymbol[] {
  const sections = sectionsOf(project, document).map(
    (section): DocumentSymbol => ({
      name: section.title,
      kind: SymbolKind.String,
      range: rangeOf({ document, start: section.start, end: section.last }),
      selectionRange: rangeOf(section),
      children: [],
    }),
  );
  const top: DocumentSymbol[] = [];
  const open: DocumentSymbol[] = [];
  for (const symbol of [...sections, ...partSymbols(project, document)].sort(
    (a, b) => a.range.start.line - b.range.start.line,
  )) {
    while ((open.at(-1)?.range.end.line ?? Infinity) < symbol.range.start.line) open.pop();
    (open.at(-1)?.children ?? top).push(symbol);
    if (symbol.children) open.push(symbol);
  }
  return top;
}

export function foldsOf(project: Project, document: Document): FoldingRange[] {
  const blocks = partsIn(project.program, document).map((part) => ({
    start: part.start,
    last: syntaxOf(document.path)?.blockEnd(part) ?? part.end,
  }));
  return [...sectionsOf(project, document), ...blocks]
    .map(({ start, last }) => ({ startLine: document.lines.lineAt(start), endLine: document.lines.lineAt(last) }))
    .filter(({ startLine, endLine }) => startLine < endLine)
    .sort((a, b) => a.startLine - b.startLine);
}
