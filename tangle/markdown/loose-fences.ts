// Fences where CommonMark has none, but other tools do: in a doc comment, an HTML block or an indented container.

import type { Document, Range } from "../document.js";
import { endOf, type Run } from "../part.js";
import { findFences } from "./fences.js";
import type { Fence, HiddenOpener, Opener } from "./open-fence.js";

/** What starts an admonition, a tab, a component or a definition, whose content is indented. */
const CONTAINER = /^(?:!!!|\?\?\?|===|:|<(?!pre\b)[A-Za-z])/;

/** A body that has these lines. */
export function runsOf(lines: readonly Range[]): Run | undefined {
  return lines.reduceRight<Run | undefined>((next, { start, end }) => ({ start, end, pad: 0, next }), undefined);
}

/** The lines of code after an opener, without its `margin`. Undefined if none of the `following` lines closes it. */
export function linesInFence(
  text: string,
  opener: Opener,
  margin: string,
  following: Iterable<Range>,
): Range[] | undefined {
  const closer = new RegExp(`^\\s*${text.slice(opener.start, opener.infoStart)}+\\s*$`);
  const lead = margin.includes(">") ? /^[ \t>]*/ : /^[ \t]*/;
  const lines: Range[] = [];
  for (const { start: top, end } of following) {
    const start = top + Math.min(margin.length, lead.exec(text.slice(top, end))?.[0].length ?? 0);
    if (closer.test(text.slice(start, end))) return lines;
    lines.push({ start, end });
  }
  return undefined;
}

function* linesBelow({ lines }: Document, line: number): Generator<Range> {
  for (let next = line + 1; next < lines.count; next++) yield { start: lines.start(next), end: lines.end(next) };
}

/** Whether the nearest line above a fence that is indented less starts a container. */
export function isInContainer({ text, lines }: Document, { start }: Opener): boolean {
  const line = lines.lineAt(start);
  const width = start - lines.start(line);
  for (let above = line - 1; above >= 0; above--) {
    const content = text.slice(lines.start(above), lines.end(above));
    const indent = content.search(/[^\s>]/);
    if (indent !== -1 && indent < width) return CONTAINER.test(content.slice(indent));
  }
  return false;
}

export interface LooseFence extends Fence {
  /** It is in an indented code block, and so is shown with its backticks. */
  readonly isLiteral?: boolean;
}

function fenceAt(document: Document, opener: HiddenOpener): LooseFence | undefined {
  const { text, lines } = document;
  const { start, infoStart, end, by } = opener;
  if ((by !== "html" && by !== "indentation") || !/\S/.test(text.slice(infoStart, end))) return undefined;
  const line = lines.lineAt(start);
  const margin = text.slice(lines.start(line), start);
  const code = linesInFence(text, opener, margin, linesBelow(document, line));
  const isLiteral = by === "indentation" && !isInContainer(document, opener);
  return code && { start, infoStart, end, body: runsOf(code), isClosed: true, isLiteral };
}

/** CommonMark's fences and the loose ones, in order. */
export function allFences(document: Document, from: number): LooseFence[] {
  const all: LooseFence[] = [];
  for (let rest: number | undefined = from; rest !== undefined; ) {
    const strict: Fence[] = [];
    const hidden = findFences(document, rest, (fence) => strict.push(fence));
    let next = 0;
    let done: number = rest;
    rest = undefined;
    for (const opener of hidden) {
      const fence = opener.start >= done ? fenceAt(document, opener) : undefined;
      if (fence === undefined) continue;
      while ((strict[next]?.start ?? Infinity) < fence.start) all.push(strict[next++] as Fence);
      all.push(fence);
      done = Math.min(document.text.length, document.lines.end(document.lines.lineAt(endOf(fence)) + 1) + 1);
      // A blank line ends an HTML block, and CommonMark then takes the closing fence for an opening one.
      if ((strict[next]?.start ?? Infinity) < done) rest = done;
      if (rest !== undefined) break;
    }
    if (rest === undefined) for (const fence of strict.slice(next)) all.push(fence);
  }
  return all;
}
