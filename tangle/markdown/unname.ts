import type { DocumentEdit } from "../document.js";
import type { Part } from "../part.js";
import { readFenceHeader } from "./attributes.js";
import { findFences } from "./fences.js";
import type { Fence } from "./open-fence.js";

const OF_A_FILE = /^(?:file|mode)$/;
const OF_A_CHUNK = /^(?:file|mode|name|#|<<|replace|hidden)$/;

/**
 * The edits that make ordinary code blocks of some parts of one document. A part that `staysChunk` loses only its file.
 * `word` is added to the others, after their language.
 */
export function unnamingEdits(parts: readonly Part[], staysChunk: (part: Part) => boolean, word = ""): DocumentEdit[] {
  const fences = new Map<number, Fence>();
  if (parts[0]) findFences(parts[0].document, 0, (fence) => fences.set(fence.start, fence));
  return parts.flatMap((part) => {
    const { document } = part;
    const { text, lines } = document;
    const fence = fences.get(part.start) as Fence;
    const { attributes } = readFenceHeader(text, fence.infoStart, fence.end, fence.body);
    const isKept = staysChunk(part);
    const edits = attributes
      .filter(({ key }) => (isKept ? OF_A_FILE : OF_A_CHUNK).test(key))
      .map(({ key, start, end }) => {
        const line = lines.lineAt(start);
        // Without a name of its own, the chunk goes by its path.
        if (isKept && key === "file" && part.nameStart === undefined)
          return {
            document,
            start,
            end,
            text: text.slice(start, end).replace("file", start > fence.end ? "id" : "name"),
          };
        if (start > fence.end) return { document, start: lines.end(line - 1), end: lines.end(line), text: "" };
        return {
          document,
          start: fence.infoStart + text.slice(fence.infoStart, start).replace(/[\s,]+$/, "").length,
          end,
          text: "",
        };
      });
    return isKept || word === "" ? edits : [...edits, { document, start: fence.end, end: fence.end, text: ` ${word}` }];
  });
}
