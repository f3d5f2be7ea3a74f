import { type Diagnostic, warning } from "./diagnostic.js";
import type { Place } from "./document.js";
import { undefinedReporter } from "./link.js";
import { frontMatterEnd } from "./markdown/read.js";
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

/** As a place, it has its brackets. */
export interface ChunkMention extends Place {
  readonly name: string;
}

/** Each `<<name>>` in the prose, whether or not a chunk has that name. */
export function chunkMentionsIn(reading: Reading): ChunkMention[] {
  const { document } = reading;
  const { text } = document;
  const syntax = syntaxOf(document.path);
  if (syntax === undefined || !hasBracketsOutsideChunks(reading)) return [];
  const found: ChunkMention[] = [];
  let from = syntax.name === "markdown" ? frontMatterEnd(text) : 0;
  for (const block of [...syntax.codeBlocks(reading), { start: text.length, end: text.length }]) {
    // The prose starts after the closing fence.
    const prose = text
      .slice(from, block.start)
      .replace(/^[\s>]*(?:`{3,}|~{3,})/, (closer) => " ".repeat(closer.length).replace(/ $/, "\n"));
    for (const { 0: whole, 1: name, index } of prose.includes("<<") ? prose.matchAll(IN_PROSE[syntax.name]) : [])
      if (name !== undefined && !name.includes("://"))
        found.push({ document, start: from + index, end: from + index + whole.length, name });
    from = block.end;
  }
  return found;
}

function warningsIn(program: Program, reading: Reading, report: ReturnType<typeof undefinedReporter>): Diagnostic[] {
  const { document } = reading;
  const { text } = document;
  return (reading.parts.count > 0 ? chunkMentionsIn(reading) : []).flatMap(({ name, ...place }) => {
    const isHeader = /^[ \t\u00a0]*\+?=/.test(text.slice(place.end, place.end + 4));
    if (isHeader || program.fullGraph.find(document, name)) return [];
    const { suggestion } = report({ place, isAlone: true });
    // In a code span it may only show the syntax, unless a chunk has nearly that name.
    if (text[place.start - 1] === "`" && suggestion === undefined) return [];
    const fix = suggestion ? undefined : "if this is not a chunk name, write @<< instead of <<";
    return warning(`the text mentions chunk <<${name}>>, which is not defined`, place, { suggestion, fix });
  });
}

/** Warns of each `<<name>>` in prose that no chunk has. It reads all the prose, so a tangle does not ask for it. */
export function mentionWarnings(program: Program, chosen?: ReadonlySet<string>): Diagnostic[] {
  const report = undefinedReporter(program.fullGraph);
  return program.readings
    .filter(({ document }) => chosen?.has(document.path) ?? true)
    .flatMap((reading) => warningsIn(program, reading, report));
}
