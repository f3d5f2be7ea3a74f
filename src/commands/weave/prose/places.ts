// Parsed prose has no positions, so a warning finds its place by searching the document for what it is about.
import { type Document, type Place, placeOfLine } from "../../../../tangle/document.js";

/** What stands before and after a text in each role, so that the same letters in a sentence are not taken for it. */
const SURROUNDINGS = {
  url: [/\]\(\s*<?|\]:\s*<?|=\s*["']?|\{/, /[\s)>"'}]|$/],
  argument: [/\\[a-zA-Z]+\*?(?:\[[^\]]*\]|\{[^{}]*\})*\s*\{(?:[^{}]*,)?\s*|\\input\s+/, /[\s,}]|$/],
  macro: [/(?:)/, /[^a-zA-Z]|$/],
  formula: [/(?:)/, /(?:)/],
} as const;

export type Role = keyof typeof SURROUNDINGS;

/** Where one of these spellings first has this role in the documents, or else the start of the first document. */
export function placeOfText(documents: readonly Document[], role: Role, ...spellings: readonly string[]): Place {
  const [opening, closing] = SURROUNDINGS[role];
  const before = new RegExp(`(?<=${opening.source})`, "y");
  const after = new RegExp(closing, "y");
  for (const document of documents) {
    const { text } = document;
    for (const spelling of spellings.filter(Boolean)) {
      for (let start = text.indexOf(spelling); start !== -1; start = text.indexOf(spelling, start + 1)) {
        const end = start + spelling.length;
        [before.lastIndex, after.lastIndex] = [start, end];
        if (after.test(text) && before.test(text)) return { document, start, end };
      }
    }
  }
  return placeOfLine(documents[0] as Document, 0);
}
