import { type Diagnostic, warning } from "./diagnostic.js";
import { undefinedReporter } from "./link.js";
import { endOf } from "./part.js";
import type { Program } from "./program.js";
import type { Reading } from "./syntax.js";
import { syntaxOf } from "./syntaxes.js";

const NAME = String.raw`(?<![<@\\])<<(?![<\s])((?:(?!<<|>>).){1,200}?)(?<!\s)>>(?!>)`;
/** Each finds a name, or passes over something in which brackets are not one: code, maths, a comment. */
const IN_PROSE = {
  markdown: new RegExp(
    String.raw`(?<!\x60)\x60(?=<<[^\x60\n]{1,200}>>\x60)|(?<=\x60<<[^\x60\n]{1,200}>>)\x60|\x60+[^\x60]{1,2000}\x60+|<!--[^]{0,5000}?-->|\$\$[^]{1,2000}?\$\$|\$[^$\n]+\$|^(?: {4}|\t).*|${NAME}`,
    "gm",
  ),
  noweb: new RegExp(
    String.raw`\[\[(?!<<.*?>>\]\])[^]{1,2000}?\]\]|\\begin\{verbatim\}[^]*?\\end\{verbatim\}|\\verb.*|^%.*|\$[^$\n]+\$|${NAME}`,
    "gm",
  ),
};

/** Most documents have none, and that is quicker to see than where their other code blocks are. */
function hasBracketsOutsideChunks({ document: { text }, parts }: Reading): boolean {
  let at = text.indexOf("<<");
  for (const part of parts) {
    if (at < part.start) break;
    if (at < endOf(part)) at = text.indexOf("<<", endOf(part));
  }
  return at !== -1;
}

function mentionsIn(program: Program, reading: Reading, report: ReturnType<typeof undefinedReporter>): Diagnostic[] {
  const { document } = reading;
  const { text } = document;
  const syntax = syntaxOf(document.path);
  if (syntax === undefined || reading.parts.count === 0 || !hasBracketsOutsideChunks(reading)) return [];
  const found: Diagnostic[] = [];
  let from = 0;
  for (const block of [...syntax.codeBlocks(reading), { start: text.length, end: text.length }]) {
    // The prose starts after the closing fence.
    const prose = text
      .slice(from, block.start)
      .replace(/^[\s>]*(?:`{3,}|~{3,})/, (closer) => " ".repeat(closer.length).replace(/ $/, "\n"));
    for (const { 0: whole, 1: name, index } of prose.includes("<<") ? prose.matchAll(IN_PROSE[syntax.name]) : []) {
      const place = { document, start: from + index, end: from + index + whole.length };
      const isHeader = /^[ \t\u00a0]*\+?=/.test(text.slice(place.end, place.end + 4));
      if (name === undefined || isHeader || name.includes("://") || program.fullGraph.find(document, name)) continue;
      const { suggestion } = report({ place, isAlone: true });
      // In a code span it may only show the syntax, unless a chunk has nearly that name.
      if (text[place.start - 1] === "`" && suggestion === undefined) continue;
      const fix = suggestion ? undefined : "if this is not a chunk name, write @<< instead of <<";
      found.push(warning(`the text mentions chunk <<${name}>>, which is not defined`, place, { suggestion, fix }));
    }
    from = block.end;
  }
  return found;
}

/** Warns of each `<<name>>` in prose that no chunk has. It reads all the prose, so a tangle does not ask for it. */
export function mentionWarnings(program: Program, chosen?: ReadonlySet<string>): Diagnostic[] {
  const report = undefinedReporter(program.fullGraph);
  return program.readings
    .filter(({ document }) => chosen?.has(document.path) ?? true)
    .flatMap((reading) => mentionsIn(program, reading, report));
}
