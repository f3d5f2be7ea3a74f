import { warning } from "../diagnostic.js";
import { Document } from "../document.js";
import { endOf } from "../part.js";
import type { Dialect, Reading } from "../syntax.js";
import { findFences } from "./fences.js";
import type { Opener } from "./open-fence.js";
import { readMarkdown } from "./read.js";

const FENCE_LINE = /^[ \t>]*(?:```|~~~)/gm;

/** The first fence that has swallowed the header of a chunk, and has ended where that chunk should. */
function findUnclosed(document: Document): Opener | undefined {
  const { text } = document;
  if ((text.match(FENCE_LINE)?.length ?? 0) % 2 === 0) return undefined;
  let found: Opener | undefined;
  findFences(document, 0, (fence) => {
    if (found) return;
    const header = new RegExp(
      `^[ \\t>]*${text.slice(fence.start, fence.infoStart)}[^\`~\\n]*(?:\\b(?:file|name|test)[=-]|#\\w|>>=)`,
      "m",
    );
    if (header.test(text.slice(fence.end, endOf(fence)))) found = fence;
  });
  return found;
}

/** Reads a document that is being typed. A fence that is not closed yet is passed over, so that the chunk after it goes on working. */
export function readWhileTyping(document: Document, dialect: Dialect): Reading {
  const unclosed = findUnclosed(document);
  if (unclosed === undefined) return readMarkdown(document, dialect);
  const { start, infoStart, end } = unclosed;
  const masked = new Document(
    document.path,
    document.text.slice(0, start) + "x".repeat(infoStart - start) + document.text.slice(infoStart),
  );
  const reading = readMarkdown(masked, dialect);
  const diagnostic = warning("this code fence is not closed, so the next chunk becomes part of this block", {
    document: masked,
    start,
    end,
  });
  return { ...reading, diagnostics: [...reading.diagnostics, diagnostic] };
}
