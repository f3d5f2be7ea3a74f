import { TOKEN } from "./characters.js";

/** Pairs of a column in generated code and the column in the source that it came from. */
type Columns = [generated: number, source: number][];

/** A line without its white space, which tanglers change freely, and the column of each character left. */
interface Squeezed {
  readonly text: string;
  readonly columns: number[];
}

/** A range of squeezed code that is found at `source` in the squeezed source line. */
interface Match {
  readonly start: number;
  readonly length: number;
  readonly source: number;
}

const REFERENCE = /<<(?:(?!<<|>>).)*>>/g;

/** Escapes go from both lines, since the code may or may not have kept them. */
function squeeze(line: string): Squeezed {
  const columns: number[] = [];
  const blanked = line.replace(/@(?=<<|>>)|^@(?=@)/g, " ");
  for (const { index } of blanked.matchAll(/\S/g)) columns.push(index);
  return { text: blanked.replace(/\s+/g, ""), columns };
}

/** Where the code lies whole in the source: best is a place with a reference or the line's edge on each side. */
function matchWhole(code: string, source: string, from: number): Match[] | undefined {
  let fallback = -1;
  for (let at = source.indexOf(code, from); at !== -1; at = source.indexOf(code, at + 1)) {
    const end = at + code.length;
    const startsClean = at === 0 || source.startsWith(">>", at - 2) || /^>+$/.test(source.slice(0, at));
    if (startsClean && (end === source.length || source.startsWith("<<", end)))
      return [{ start: 0, length: code.length, source: at }];
    if (fallback === -1) fallback = at;
  }
  return fallback === -1 ? undefined : [{ start: 0, length: code.length, source: fallback }];
}

/** Matches the text between the source's references, for a line in which they have been expanded. */
function matchAround(code: string, source: string): Match[] {
  const references = [...source.matchAll(REFERENCE)];
  if (references.length === 0) return [];
  const quoteMarks = code.startsWith(">") ? 0 : (/^>*/.exec(source)?.[0].length ?? 0);
  const matches: Match[] = [];
  let done = 0;
  for (let index = 0; index <= references.length; index++) {
    const before = references[index - 1];
    const from = before ? before.index + before[0].length : quoteMarks;
    const literal = source.slice(from, references[index]?.index);
    let start = code.indexOf(literal, done);
    if (index === 0 && start !== 0) break;
    if (index === references.length) start = code.endsWith(literal) ? code.length - literal.length : -1;
    if (start < done) break;
    matches.push({ start, length: literal.length, source: from });
    done = start + literal.length;
  }
  return matches;
}

/**
 * Recovers the columns of a line of code from the source line that a marker says it came from.
 * What a reference brought in maps to the reference. A line that cannot be matched maps to column 0.
 * A tangler may split a source line at its references: give the last piece's `resume` for the next.
 */
export function alignLine(line: string, sourceLine: string, resume: number): { columns: Columns; resume: number } {
  const code = squeeze(line);
  if (code.text === "") return { columns: [], resume };
  const source = squeeze(sourceLine);
  const whole = matchWhole(code.text, source.text, resume) ?? matchWhole(code.text, source.text, 0);
  const matches = whole ?? matchAround(code.text, source.text);
  if (matches.length === 0) return { columns: [[0, 0]], resume: 0 };

  const columns: Columns = [];
  let at = 0;
  let current = 0;
  for (const { index } of line.matchAll(TOKEN)) {
    while (at < code.text.length - 1 && (code.columns[at] as number) < index) at++;
    while ((matches[current + 1]?.start ?? Infinity) <= at) current++;
    const { start, length, source: found } = matches[current] as Match;
    columns.push([index, source.columns[found + Math.min(at - start, length)] ?? 0]);
  }
  const end = whole?.[0] ? whole[0].source + code.text.length : source.text.length;
  return { columns, resume: end < source.text.length ? end : 0 };
}
