// Matches a text with its formatted self. A formatter keeps the words, and changes white space and a few marks.

import { TOKEN } from "../characters.js";
import { type Hunk, matchSequences } from "./sequences.js";

interface Token {
  readonly start: number;
  readonly end: number;
  readonly isName: boolean;
  key: string;
}

const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

/**
 * A bracket is known by the number of names in its pair, and by how many pairs around it hold the same names. So of
 * `f((a))`, the pair that `f(a)` has lost is the inner one, at both ends.
 */
function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  const open: { token: Token; names: number; inner: { token: Token; count: number }[] }[] = [];
  let names = 0;
  for (const { 0: word, index: start } of text.matchAll(TOKEN)) {
    const isName = /^[\p{L}$_]/u.test(word);
    const token = { start, end: start + word.length, isName, key: word === "'" ? '"' : word.toLowerCase() };
    // A semicolon that guards the start of a statement is not the one that ended the statement before.
    if (word === ";" && text.slice(tokens.at(-1)?.end, start).includes("\n")) token.key = "^;";
    tokens.push(token);
    if (isName) names++;
    else if ("([{".includes(word)) open.push({ token, names, inner: [] });
    const opener = open.at(-1);
    if (isName || opener === undefined || opener.token.key !== OPENERS[word]) continue;
    open.pop();
    const count = names - opener.names;
    for (const bracket of [opener.token, token]) bracket.key += count;
    if (word !== ")") continue;
    const alike = opener.inner.filter((bracket) => bracket.count === count);
    for (const bracket of alike) bracket.token.key += "+";
    for (const bracket of [...alike, { token: opener.token, count }, { token, count }])
      open.at(-1)?.inner.push(bracket);
  }
  return tokens;
}

/** The tokens that stand for each other, in order. Each has the same length in both texts. */
export function matchTokens(older: string, newer: string): Hunk[] {
  const [before, after] = [tokensOf(older), tokensOf(newer)];
  const matches: Hunk[] = [];
  const add = (was: Token | undefined, is: Token | undefined): void => {
    if (was && is && was.end - was.start === is.end - is.start)
      matches.push({ oldStart: was.start, oldEnd: was.end, newStart: is.start, newEnd: is.end });
  };
  const namesOf = (tokens: Token[]): number[] => tokens.flatMap(({ isName }, index) => (isName ? index : []));
  const keysOf = (tokens: Token[]): string[] => tokens.map(({ key }) => key);
  const [oldNames, newNames] = [namesOf(before), namesOf(after)];
  const names = matchSequences(
    keysOf(before.filter(({ isName }) => isName)),
    keysOf(after.filter(({ isName }) => isName)),
  );
  let [oldDone, newDone] = [0, 0];
  for (let pair = 0; pair <= names.a.length; pair++) {
    const oldName = oldNames[names.a[pair] ?? -1] ?? before.length;
    const newName = newNames[names.b[pair] ?? -1] ?? after.length;
    const [was, is] = [before.slice(oldDone, oldName), after.slice(newDone, newName)];
    const marks = matchSequences(keysOf(was), keysOf(is));
    for (const [at, index] of marks.a.entries()) add(was[index], is[marks.b[at] as number]);
    add(before[oldName], after[newName]);
    [oldDone, newDone] = [oldName + 1, newName + 1];
  }
  return matches;
}
