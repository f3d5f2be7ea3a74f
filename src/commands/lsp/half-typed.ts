import { warning } from "../../../tangle/diagnostic.js";
import { Document, formatOf } from "../../../tangle/document.js";
import { findFences } from "../../../tangle/markdown/fences.js";
import type { Opener } from "../../../tangle/markdown/open-fence.js";
import { endOf, type Reading } from "../../../tangle/part.js";
import { readDocument } from "../../../tangle/program.js";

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
export function readWhileTyping(document: Document): Reading {
  const unclosed = formatOf(document.path) === "markdown" ? findUnclosed(document) : undefined;
  if (unclosed === undefined) return readDocument(document);
  const { start, infoStart, end } = unclosed;
  const masked = new Document(
    document.path,
    document.text.slice(0, start) + "x".repeat(infoStart - start) + document.text.slice(infoStart),
  );
  const reading = readDocument(masked);
  const fault = warning("this fence is not closed, so a tangle takes the next chunk for a part of it", {
    document: masked,
    start,
    end,
  });
  return { ...reading, diagnostics: [...reading.diagnostics, fault] };
}
