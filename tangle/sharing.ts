import { type Diagnostic, warning } from "./diagnostic.js";
import type { Document } from "./document.js";
import type { Graph } from "./graph.js";

/** The most other documents that a warning shows. */
const MAX_NOTES = 5;

/** Two documents that each define a name and each refer to it probably did not mean to share it. */
export function sharingWarnings(graph: Graph): Diagnostic[] {
  const referrers = new Map(graph.shared().map(({ id }) => [id, new Set<Document>()]));
  const { pieces } = graph;
  for (let piece = 0; referrers.size > 0 && piece < pieces.count; piece++)
    referrers.get(pieces.target(piece))?.add(pieces.document(piece));
  return [...referrers].flatMap(([id, documents]) => {
    const { name, parts } = graph.chunk(id);
    // Taking a document out of the set leaves only its first part.
    const [first, ...others] = parts.filter(({ document }) => documents.delete(document));
    if (first === undefined || others.length === 0) return [];
    const notes = others.slice(0, MAX_NOTES).map((place) => ({ message: "also defined and used here", place }));
    const message = `${others.length + 1} documents each define and use <<${name}>>, so each of them gets the code from all of them`;
    const fix =
      'set "scope" in litmap.json: "document" keeps the chunks of each document separate, and "project" shares them';
    return warning(message, first, { notes, fix });
  });
}
