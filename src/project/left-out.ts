import { type Chunk, reachedFrom } from "../../tangle/chunk.js";
import { type Diagnostic, warning } from "../../tangle/diagnostic.js";
import type { Document } from "../../tangle/document.js";
import { DEFAULT_ROOT, type Part } from "../../tangle/part.js";
import type { Program } from "../../tangle/program.js";
import { realPath, showPath } from "../platform/paths.js";
import { SEARCH_SUFFIX } from "./settings.js";

/** The most documents that the warning names. */
const MAX_NAMED = 10;

/** Warns if documents that are not read add to the outputs or the tests of those that are. */
export function leftOutWarnings(alone: Program, whole: Program): Diagnostic[] {
  const isRead = new Set(alone.readings.map(({ document }) => realPath(document.path)));
  const others = new Set(
    whole.readings.map(({ document }) => document).filter(({ path }) => !isRead.has(realPath(path))),
  );
  if (others.size === 0) return [];
  const paths = new Set(alone.outputs.map(({ path }) => path));
  const isOwn = ({ parts }: Chunk): boolean => parts.some(({ document }) => !others.has(document));
  const entries = [...whole.graph.named(DEFAULT_ROOT), ...whole.graph.tests()].filter(isOwn);
  const outputs = whole.claims.filter(({ path, chunk }) => paths.has(path) || isOwn(chunk)).map(({ chunk }) => chunk);
  const inUse = [...reachedFrom([...outputs, ...entries])];
  const firsts = new Map<Document, Part>();
  for (const part of inUse.flatMap(({ parts }) => parts))
    if (others.has(part.document) && !firsts.has(part.document)) firsts.set(part.document, part);
  const [first] = firsts.values();
  if (first === undefined) return [];

  const shown = [...firsts.values()].slice(0, MAX_NAMED);
  const more = firsts.size > shown.length ? ` and ${firsts.size - shown.length} more` : "";
  const names = shown.map(({ document }) => showPath(document.path)).join(", ") + more;
  const notes = shown.map((part) => ({ message: `this part of <<${part.name}>> is left out`, place: part }));
  const ownParts = inUse.filter(isOwn).flatMap(({ parts }) => parts.filter(({ document }) => !others.has(document)));
  const place = ownParts.find(({ name }) => name === first.name) ?? ownParts[0] ?? alone.outputs[0]?.place ?? first;
  const fix = `to always read every document, add "documents": [".${SEARCH_SUFFIX}"] to litmap.json`;
  return [
    warning(
      `only the documents that you named are read, so the code that ${names} ${firsts.size > 1 ? "add" : "adds"} is left out`,
      place,
      { notes, fix },
    ),
  ];
}
