// The lines of a part, as they are written or as a diff against the version that they replace.

import { hunksBetween } from "../../../../tangle/diff/sequences.js";
import type { Entry } from "../../../project/cross-references.js";
import { type Line, linesOf, textOf } from "../../../project/entry-lines.js";
import { coloured } from "../code/highlighter.js";
import { type Content, type Html, html } from "../html.js";
import { lineAnchor } from "../site.js";
import { type CodeWriter, inBrackets } from "./code.js";

/** The unchanged lines that a diff shows on each side of a change. */
const CONTEXT = 3;

/** It has the anchor of its number in the document, and ends in its own newline. */
function shown(writer: CodeWriter, entry: Entry, { document, offset, segments }: Line, kind = ""): Html {
  const content = segments.map(({ start, end, pad = 0, target }): Content => {
    if (target === undefined) return [" ".repeat(pad), writer.range(document, start, end)];
    const name = inBrackets(document.text.slice(start + 2, end - 2));
    const first = target && writer.context.references.firstOf(target, entry.stage ? entry.from : entry.to - 1);
    return first ? html`<a class="reference" href="${writer.hrefOf(first)}">${name}</a>` : html`<mark>${name}</mark>`;
  });
  return html`<span class="line${kind}" id="${lineAnchor(document.lines.lineAt(offset))}">${content}\n</span>`;
}

/** Its names belong to another stage, so it has no links. */
function removed({ context }: CodeWriter, { document, segments }: Line): Html {
  const content = segments.map(
    ({ start, end, pad = 0, target }): Content =>
      target === undefined
        ? [" ".repeat(pad), coloured(document.text, context.notes.kindsIn(document), start, end)]
        : inBrackets(document.text.slice(start + 2, end - 2)),
  );
  return html`<del class="removed">${content}\n</del>`;
}

export function plainLines(writer: CodeWriter, entry: Entry): Html[] {
  return linesOf(entry).map((line) => shown(writer, entry, line));
}

/** All the new lines, with the removed ones among them. The style sheet hides either those, or the `far` ones. */
export function diffLines(writer: CodeWriter, entry: Entry, earlier: readonly Entry[]): Content {
  const [was, is] = [earlier.flatMap(linesOf), linesOf(entry)];
  const show = (from: number, to: number, kind?: string): Html[] =>
    is.slice(from, to).map((line) => shown(writer, entry, line, kind));
  function unchanged(from: number, to: number, [lead, trail]: readonly [number, number]): Content {
    const count = to - trail - (from + lead);
    if (count < 2) return show(from, to);
    const gap = html`<span class="gap" data-count="${count}"></span>`;
    return [show(from, from + lead), gap, show(from + lead, to - trail, " far"), show(to - trail, to)];
  }
  const hunks = hunksBetween(was.map(textOf), is.map(textOf));
  const changes = hunks.map(({ oldStart, oldEnd, newStart, newEnd }, index) => [
    unchanged(hunks[index - 1]?.newEnd ?? 0, newStart, [index === 0 ? 0 : CONTEXT, CONTEXT]),
    was.slice(oldStart, oldEnd).map((line) => removed(writer, line)),
    show(newStart, newEnd, " added"),
  ]);
  return [changes, unchanged(hunks.at(-1)?.newEnd ?? 0, is.length, [CONTEXT, 0])];
}
