import { MARKDOWN } from "./markdown/syntax.js";
import { NOWEB } from "./noweb/syntax.js";
import type { Syntax } from "./syntax.js";

const SYNTAXES: readonly Syntax[] = [MARKDOWN, NOWEB];

const USUAL_EXTENSIONS = SYNTAXES.flatMap(({ extensions }) => extensions);

export const DOCUMENT_EXTENSIONS: readonly string[] = SYNTAXES.flatMap((one) => [
  ...one.extensions,
  ...one.otherExtensions,
]);

/** The extensions in words, for a message. */
export const EXTENSIONS_IN_WORDS = `${USUAL_EXTENSIONS.slice(0, -1).join(", ")} or ${USUAL_EXTENSIONS.at(-1)}`;

function extensionOf(path: string): string {
  return path.slice(path.lastIndexOf(".")).toLowerCase();
}

/** Undefined for a path that is not a document's. */
export function syntaxOf(path: string): Syntax | undefined {
  const extension = extensionOf(path);
  return SYNTAXES.find(
    (one) =>
      one.extensions.includes(extension) || one.otherExtensions.some((other) => other.toLowerCase() === extension),
  );
}

/** Whether a search of a folder takes a file for a document. */
export function isSearchedFor(path: string): boolean {
  return USUAL_EXTENSIONS.includes(extensionOf(path));
}

export function isDocument(path: string): boolean {
  return syntaxOf(path) !== undefined;
}
