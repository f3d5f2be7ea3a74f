// noweb's pipeline representation, as its Hacker's Guide describes it: one keyword, and perhaps a value, on each line.
import type { Document } from "../document.js";
import { headerNameEnd } from "./read.js";

export type Item = readonly [keyword: string, value?: string];

const IN_CODE = /@(?:<<|>>)|<</g;
const IN_PROSE = /@(?:<<|>>|\[\[|\]\])|\[\[/g;
/** A quote ends at the last two of a run of `]`. */
const IN_QUOTE = /@(?:<<|>>)|<<|\]\](?!\])/g;
const NAME_IN_CODE = /((?:\[\[[^\n]*?\]\](?!\])|(?!\[\[|>>)[^\n])*?)>>/y;
const NAME_IN_QUOTE = /((?:\[\[[^\n]*?\]\](?!\])|(?!\[\[|\]\]|>>)[^\n])*?)>>/y;

export function formatPipeline(items: readonly Item[]): string {
  return items.map(([keyword, value]) => (value === undefined ? `@${keyword}\n` : `@${keyword} ${value}\n`)).join("");
}

/** Gives the items, or else the first line that is not an item. */
export function parsePipeline(text: string): Item[] | string {
  const items: Item[] = [];
  for (const line of text.split("\n")) {
    const [, keyword, value] = /^@([a-z]+)(?: (.*))?$/s.exec(line) ?? [];
    if (keyword) items.push([keyword, value]);
    else if (line !== "") return line;
  }
  return items;
}

/** Adds the items of one line, without its end, and gives the state that the next line starts in. */
function markLine(line: string, before: RegExp, items: Item[]): RegExp {
  let state = before;
  let at = line.startsWith("@@") ? 2 : 0;
  let text = at > 0 ? "@" : "";
  const add = (item: Item): void => {
    if (text !== "") items.push(["text", text]);
    items.push(item);
    text = "";
  };
  for (;;) {
    state.lastIndex = at;
    const match = state.exec(line);
    if (match === null) break;
    const [token] = match;
    text += line.slice(at, match.index);
    at = state.lastIndex;
    if (token[0] === "@") text += token.slice(1);
    else if (token !== "<<") {
      add([token === "[[" ? "quote" : "endquote"]);
      state = token === "[[" ? IN_QUOTE : IN_PROSE;
    } else {
      const pattern = state === IN_CODE ? NAME_IN_CODE : NAME_IN_QUOTE;
      pattern.lastIndex = at;
      const name = pattern.exec(line)?.[1];
      if (name !== undefined) {
        add(["use", name]);
        at = pattern.lastIndex;
        continue;
      }
      if (text !== "") items.push(["text", text]);
      text = token;
      // After a name that never ends, the rest of a line of code is text as it stands.
      if (state === IN_CODE) break;
    }
  }
  items.push(["text", text + line.slice(at)]);
  return state;
}

export function markupOfCode(line: string): Item[] {
  const items: Item[] = [];
  markLine(line, IN_CODE, items);
  return items;
}

export function markup({ path, text }: Document): Item[] {
  const items: Item[] = [
    ["file", path],
    ["begin", "docs 0"],
  ];
  let chunk = "docs 0";
  let count = 0;
  let state = IN_PROSE;
  /** Index lines have ended the code, and so what follows them is prose. */
  let isAfterIndex = false;
  const end = (): void => {
    if (state === IN_QUOTE) items.push(["endquote"]);
    items.push(["end", chunk]);
  };
  const begin = (kind: "code" | "docs"): void => {
    end();
    chunk = `${kind} ${++count}`;
    items.push(["begin", chunk]);
    state = kind === "code" ? IN_CODE : IN_PROSE;
    isAfterIndex = false;
  };
  for (const line of text === "" ? [] : text.replace(/\n$/, "").split("\n")) {
    const nameEnd = headerNameEnd(line, 0, line.length);
    if (nameEnd !== -1) {
      begin("code");
      items.push(["defn", line.slice(2, nameEnd)], ["nl"]);
    } else if (line.startsWith("@ %def ")) {
      for (const name of line.slice(7).match(/[^ \t\r]+/g) ?? []) items.push(["index", `defn ${name}`]);
      items.push(["index", "nl"]);
      isAfterIndex = state === IN_CODE;
    } else {
      const opensProse = /^@(?:[ \t-\r]|$)/.test(line);
      if (opensProse || isAfterIndex) begin("docs");
      state = markLine(opensProse ? line.slice(2) : line, state, items);
      items.push(["nl"]);
    }
  }
  end();
  return items;
}
