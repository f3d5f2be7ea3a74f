import type { Chunk } from "../../../../tangle/chunk.js";
import type { DocumentEdit } from "../../../../tangle/document.js";
import type { Graph } from "../../../../tangle/graph.js";
import { withEdits } from "../../../../tangle/mapping/apply.js";
import { DEFAULT_ROOT, isTestName, type Part } from "../../../../tangle/part.js";
import { readDocument } from "../../../../tangle/program.js";
import type { Reading } from "../../../../tangle/syntax.js";
import { openProject, type Project } from "../../../project/project.js";
import { refuse } from "../refusal.js";
import { nameOfPart, usesOf } from "./names.js";

function isSpecial(name: string): boolean {
  return name === DEFAULT_ROOT || isTestName(name);
}

/** Throws the reason if a chunk's name is more than a name. */
export function checkRenamable({ program }: Project, chunk: Chunk): void {
  if (isSpecial(chunk.name))
    refuse(
      "This chunk cannot be renamed here, because its name marks it as a test or as the main program. Edit its header instead.",
    );
  if (
    program.outputs.some((output) => output.chunk.id === chunk.id && output.path === chunk.name) ||
    chunk.parts.some((part) => nameOfPart(part) === part)
  )
    refuse(
      "This chunk cannot be renamed here, because its name is a file name or contains escapes. Edit its header instead.",
    );
}

/** Markdown's attributes need quotes around a name that is more than a word. */
function headerEdit(part: Part, name: string): DocumentEdit {
  const { document, start, end } = nameOfPart(part);
  const before = document.text[start - 1];
  const isBare = /^[\w:/.-]+$/.test(name) || part.hasNowebHeader;
  const escaped = name.replace(/["\\]/g, "\\$&");
  if (isBare || before === "'" || (before === " " && !/[:#]/.test(name))) return { document, start, end, text: name };
  if (before === "#") return { document, start: start - 1, end, text: `name="${escaped}"` };
  return { document, start, end, text: before === '"' ? escaped : `"${escaped}"` };
}

/** Which chunks there are, and what each is made of. */
function shapeOf(graph: Graph, renamed: number): string {
  const names = Array.from(graph.names(), (name, id) => [id === renamed ? "" : name, graph.endPiece(id)]);
  return JSON.stringify([
    names,
    Array.from({ length: graph.pieces.count }, (_, piece) => [graph.pieces.kind(piece), graph.pieces.target(piece)]),
  ]);
}

/** Renames a chunk in its headers, its references and the prose. The documents are read again to see that nothing else changes. */
export function renameChunk(project: Project, chunk: Chunk, name: string): DocumentEdit[] {
  checkRenamable(project, chunk);
  const { fullGraph: graph, readings } = project.program;
  const other = graph.find(chunk.header.document, name);
  if (other && other !== chunk) refuse(`A chunk named <<${name}>> already exists.`);
  const edits = [
    ...chunk.parts.map((part) => headerEdit(part, name)),
    ...usesOf(project, chunk).map(({ document, start, end }) => ({ document, start, end, text: name })),
  ];
  const edited = new Map(
    readings.map((reading) => {
      const own = edits.filter(({ document }) => document === reading.document);
      return [
        reading.document.path,
        own.length > 0 ? readDocument(withEdits(reading.document, own), project.settings.dialect) : reading,
      ];
    }),
  );
  const after = openProject(project, project.listing, (file) => edited.get(file) as Reading).program;
  const isSame =
    after.fullGraph.count === graph.count &&
    after.fullGraph.nameOf(chunk.id) === name &&
    shapeOf(after.fullGraph, chunk.id) === shapeOf(graph, chunk.id);
  if (
    !isSame ||
    after.outputs.length !== project.program.outputs.length ||
    name.trim() !== name ||
    name === "" ||
    isSpecial(name)
  )
    refuse(`Renaming this chunk to <<${name}>> would change the meaning of the documents. Choose another name.`);
  return edits;
}
