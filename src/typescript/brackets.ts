// A bracket that one chunk leaves open takes the closer of the chunk around it, so TypeScript notices it far away.
import type ts from "typescript";
import { rangeToDocument, type UsedPlace } from "../../tangle/mapping/ranges.js";
import type { Expansion, Use } from "../../tangle/mapping/spans.js";
import { append } from "../platform/lists.js";
import type { Compiler } from "./release.js";
import type { Script } from "./ts-diagnostic.js";

export interface Bracket {
  readonly mark: string;
  /** In the module. */
  readonly offset: number;
  readonly place: UsedPlace;
}

const CLOSER_OF: Record<string, string> = { "{": "}", "(": ")", "[": "]" };

export function isOpener({ mark }: Bracket): boolean {
  return mark in CLOSER_OF;
}

function bracketsOf({ ts }: Compiler, { fileName, text }: Script, expansion: Expansion): Bracket[] {
  const source = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  const found: Bracket[] = [];
  const unvisited: ts.Node[] = [source];
  for (let node = unvisited.pop(); node; node = unvisited.pop()) {
    if (ts.isJSDoc(node)) continue;
    for (const child of node.getChildren(source).toReversed()) unvisited.push(child);
    const mark = ts.tokenToString(node.kind) ?? "";
    const place =
      /^[()[\]{}]$/.test(mark) && node.getWidth(source) === 1 && rangeToDocument(expansion, node.end - 1, node.end);
    if (place) found.push({ mark, offset: node.end - 1, place });
  }
  return found;
}

function lineBefore({ place: { document, start } }: Bracket): string {
  return document.text.slice(document.lines.start(document.lines.lineAt(start)), start);
}

function indentOf(bracket: Bracket): number {
  return /^[\s>]*/.exec(lineBefore(bracket))?.[0].length ?? 0;
}

/** The brackets without a partner, in order. With `heedsIndent`, a closer that starts a line passes over openers indented further. */
function unmatched(brackets: readonly Bracket[], heedsIndent: boolean): Bracket[] {
  const open: Bracket[] = [];
  const lone: Bracket[] = [];
  for (const bracket of brackets) {
    if (isOpener(bracket)) {
      open.push(bracket);
      continue;
    }
    const fits = (opener: Bracket): boolean => CLOSER_OF[opener.mark] === bracket.mark;
    const startsLine = heedsIndent && lineBefore(bracket).length === indentOf(bracket);
    const level = startsLine
      ? open.findLastIndex((opener) => fits(opener) && indentOf(opener) <= indentOf(bracket))
      : -1;
    const partner = level === -1 ? open.findLastIndex(fits) : level;
    lone.push(...(partner === -1 ? [bracket] : open.splice(partner).slice(1)));
  }
  return [...lone, ...open].sort((a, b) => a.offset - b.offset);
}

/**
 * The first bracket of a module that has no partner. Each chunk's own are paired first. What is left may still
 * pair across chunks, since one may open what another closes.
 */
export function loneBracket(compiler: Compiler, source: Script, expansion: Expansion): Bracket | undefined {
  const byUse = new Map<Use | undefined, Bracket[]>();
  for (const bracket of bracketsOf(compiler, source, expansion)) append(byUse, bracket.place.use, bracket);
  const left = [...byUse.values()].flatMap((own) => {
    const [plainly, byIndent] = [unmatched(own, false), unmatched(own, true)];
    return byIndent.length === plainly.length ? byIndent : plainly;
  });
  return unmatched(
    left.sort((a, b) => a.offset - b.offset),
    false,
  )[0];
}
