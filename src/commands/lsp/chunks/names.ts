// Where the names of chunks are written.

import type { Chunk } from "../../../../tangle/chunk.js";
import type { Document, Place } from "../../../../tangle/document.js";
import type { Part } from "../../../../tangle/part.js";
import { NO_CHUNK } from "../../../../tangle/pieces.js";
import { partAt } from "../../../../tangle/program.js";
import { syntaxOf } from "../../../../tangle/syntaxes.js";
import type { Project } from "../../../project/project.js";
import type { Cursor } from "../cursor.js";

/** A chunk's name, without its brackets or quotes. The chunk has its parts in all stages. */
export interface Naming extends Place {
  readonly chunk: Chunk;
}

/** The name in a header, as it is written. The whole header if it has none of its own. */
export function nameOfPart(part: Part): Place {
  const { document, name, nameStart } = part;
  if (nameStart === undefined) return part;
  // YAML's quotes are part of the value.
  const start = [nameStart, nameStart + 1].find((at) => document.text.startsWith(name, at));
  return start === undefined ? part : { document, start, end: start + name.length };
}

function references({ program: { fullGraph: graph } }: Project, isWanted: (piece: number) => boolean): Naming[] {
  const { pieces } = graph;
  const found: Naming[] = [];
  for (let piece = 0; piece < pieces.count; piece++) {
    if (!pieces.isReference(piece) || !isWanted(piece)) continue;
    const { document, start, end } = pieces.place(piece);
    // A reference that closes a cycle has been cut.
    const target = pieces.target(piece);
    const chunk =
      target === NO_CHUNK ? graph.find(document, document.text.slice(start + 2, end - 2)) : graph.chunk(target);
    if (chunk === undefined) continue;
    // Entangled's may have a document's path before the name, and any may be in another Unicode form.
    const isWhole = document.text.slice(start + 2, end - 2).normalize() === chunk.name.normalize();
    found.push({ document, start: isWhole ? start + 2 : end - 2 - chunk.name.length, end: end - 2, chunk });
  }
  return found;
}

/** `<<name>>` in prose, though not in a fence that shows an example. */
export function mentionsOf({ program }: Project, chunk: Chunk): Naming[] {
  const written = `<<${chunk.name}>>`;
  return program.readings.flatMap((reading) => {
    const { document } = reading;
    if (!document.text.includes(written) || program.fullGraph.find(document, chunk.name) !== chunk) return [];
    const blocks = syntaxOf(document.path)?.codeBlocks(reading) ?? [];
    const found: Naming[] = [];
    for (let at = document.text.indexOf(written); at !== -1; at = document.text.indexOf(written, at + 1)) {
      if (document.text[at - 1] !== "@" && !blocks.some(({ start, end }) => start <= at && at < end))
        found.push({ document, start: at + 2, end: at + written.length - 2, chunk });
    }
    return found;
  });
}

/** The references to a chunk, and then its mentions in prose. */
export function usesOf(project: Project, chunk: Chunk): Naming[] {
  const { pieces } = project.program.fullGraph;
  const inCode = references(project, (piece) => pieces.target(piece) === chunk.id || pieces.target(piece) === NO_CHUNK);
  return [...inCode.filter((naming) => naming.chunk === chunk), ...mentionsOf(project, chunk)];
}

/** The headers of the parts that the project's stage has, or else of those that other stages have. */
export function definitionsOf({ program }: Project, chunk: Chunk): Place[] {
  const { parts } = program.graph.chunk(chunk.id);
  return (parts.length > 0 ? parts : chunk.parts).map(nameOfPart);
}

export function chunkOfPart({ program: { fullGraph: graph } }: Project, { document, name }: Part): Chunk | undefined {
  return graph.named(name).find(({ parts }) => parts.some((part) => part.document === document));
}

function mentionAt(project: Project, document: Document, offset: number): Naming | undefined {
  const { lines, text } = document;
  const line = lines.lineAt(offset);
  for (const { 1: name = "", index } of text.slice(lines.start(line), lines.end(line)).matchAll(/<<(?!<)(.+?)>>/g)) {
    const start = lines.start(line) + index + 2;
    const chunk =
      start - 2 <= offset && offset < start + name.length + 2
        ? project.program.fullGraph.find(document, name)
        : undefined;
    if (chunk) return { document, start, end: start + name.length, chunk };
  }
  return undefined;
}

/** The name under the cursor: in a header, a reference or prose. */
export function namingAt({ project, document, offset }: Cursor): Naming | undefined {
  const part = partAt(project.program, document, offset);
  if (part === undefined) return mentionAt(project, document, offset);
  if (offset < (part.body?.start ?? Infinity)) {
    const isScript = Object.values(part.script ?? {}).some(({ start, end }: Place) => start <= offset && offset <= end);
    const chunk = isScript ? undefined : chunkOfPart(project, part);
    const { start, end } = nameOfPart(part);
    return chunk && { document, start, end, chunk };
  }
  const { pieces } = project.program.fullGraph;
  return references(
    project,
    (piece) => pieces.start(piece) <= offset && offset < pieces.end(piece) && pieces.document(piece) === document,
  )[0];
}
