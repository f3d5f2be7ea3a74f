import { MARKDOWN } from "./markdown/syntax.js";
import { NOWEB } from "./noweb/syntax.js";
import type { Syntax } from "./syntax.js";

const SYNTAXES: readonly Syntax[] = [MARKDOWN, NOWEB];

export const DOCUMENT_EXTENSIONS: readonly string[] = SYNTAXES.flatMap(({ extensions }) => extensions);

/** The extensions in words, for a message. */
export const EXTENSIONS_IN_WORDS = `${DOCUMENT_EXTENSIONS.slice(0, -1).join(", ")} or ${DOCUMENT_EXTENSIONS.at(-1)}`;

/** Undefined for a path that is not a document's. */
export function syntaxOf(path: string): Syntax | undefined {
  const extension = path.slice(path.lastIndexOf(".")).toLowerCase();
  return SYNTAXES.find(({ extensions }) => extensions.includes(extension));
}

export function isDocument(path: string): boolean {
  return syntaxOf(path) !== undefined;
}
