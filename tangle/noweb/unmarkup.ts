import { Document } from "../document.js";
import { type Item, markupOfCode } from "./markup.js";
import { headerNameEnd } from "./read.js";

/** Where a line came from. Lines count from 1. */
export interface Origin {
  readonly path: string;
  readonly line: number;
}

/** The code in a pipeline, as a document without prose. */
export interface Unmarked {
  readonly document: Document;
  /** For each of its lines. */
  readonly origins: readonly Origin[];
  /** The first line that the syntax of documents cannot spell. */
  readonly unspelled: Origin | undefined;
}

function meaningOf(line: readonly Item[]): string {
  return line.map(([keyword, value = ""]) => (keyword === "text" ? value : `\n${value}\n`)).join("");
}

/** Undefined if it would read as something else. */
function spelled(line: readonly Item[]): string | undefined {
  const name = line.find(([keyword]) => keyword === "defn")?.[1];
  if (name !== undefined) {
    const header = `<<${name}>>=`;
    return headerNameEnd(header, 0, header.length) === -1 ? undefined : header;
  }
  const meaning = meaningOf(line);
  const code = meaning
    .split("\n")
    .map((piece, index) => (index % 2 === 1 ? `<<${piece}>>` : piece.replace(/<<|>>/g, "@$&")))
    .join("")
    .replace(/^/, meaning.startsWith("@") ? "@" : "");
  return meaningOf(markupOfCode(code)) === meaning && headerNameEnd(code, 0, code.length) === -1 ? code : undefined;
}

export function unmarkup(items: readonly Item[]): Unmarked {
  const lines: string[] = [];
  const origins: Origin[] = [];
  let unspelled: Origin | undefined;
  let at: Origin = { path: "", line: 1 };
  let pending: Item[] = [];
  let isInCode = false;
  const endLine = (): void => {
    const line = spelled(pending);
    if (line === undefined) unspelled ??= at;
    lines.push(line ?? "");
    origins.push(at);
    pending = [];
  };
  for (const [keyword, value = ""] of items) {
    if (keyword === "file") at = { path: value, line: 1 };
    else if (keyword === "line") at = { ...at, line: Number(value) };
    else if (keyword === "begin") isInCode = value.startsWith("code");
    else if (keyword === "end") {
      if (meaningOf(pending) !== "") endLine();
      isInCode = false;
    } else if (keyword === "nl" || (keyword === "index" && value === "nl")) {
      if (isInCode && keyword === "nl") endLine();
      at = { ...at, line: at.line + 1 };
    } else if (isInCode && /^(?:text|use|defn)$/.test(keyword)) pending.push([keyword, value]);
  }
  return {
    document: new Document(origins[0]?.path ?? at.path, lines.map((line) => `${line}\n`).join("")),
    origins,
    unspelled,
  };
}
