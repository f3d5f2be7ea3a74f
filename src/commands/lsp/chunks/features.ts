import {
  type CompletionItem,
  CompletionItemKind,
  type DocumentSymbol,
  type Hover,
  SymbolKind,
  type WorkspaceSymbol,
} from "vscode-languageserver";
import type { Chunk } from "../../../../tangle/chunk.js";
import type { Document } from "../../../../tangle/document.js";
import { expand } from "../../../../tangle/expand.js";
import { MIB } from "../../../../tangle/limits.js";
import { endOf, isTestName, type Part, TEST_PREFIX } from "../../../../tangle/part.js";
import { partAt, partsIn } from "../../../../tangle/program.js";
import { relativePath } from "../../../platform/paths.js";
import type { Project } from "../../../project/project.js";
import { type Cursor, fenced } from "../cursor.js";
import type { TestPlace } from "../requests.js";
import { rangeOf, type Texts } from "../texts.js";
import { chunkOfPart, type Naming, nameOfPart } from "./names.js";

const PREVIEW_LINES = 40;

function previewOf({ program }: Project, { id }: Chunk): string {
  const chunk = program.graph.chunk(id);
  if (chunk.parts.length === 0) return "This chunk is empty at this stage.";
  if (program.expandable([chunk], MIB).length === 0) return "This chunk is too large to preview.";
  const lines = expand(chunk).text.replace(/\n$/, "").split("\n");
  const more = lines.length > PREVIEW_LINES ? `\n\n… and ${lines.length - PREVIEW_LINES} more lines` : "";
  return fenced(lines.slice(0, PREVIEW_LINES).join("\n"), chunk.header.language ?? "ts") + more;
}

export function chunkHover(project: Project, naming: Naming): Hover {
  return { range: rangeOf(naming), contents: { kind: "markdown", value: previewOf(project, naming.chunk) } };
}

/** The names that may follow `<<`. Undefined if the cursor is in no name. One that starts with a space is a shift's operand. */
export function chunkCompletions({ project, document, offset }: Cursor): CompletionItem[] | undefined {
  const { text, lines } = document;
  const line = lines.lineAt(offset);
  const typed = /(?<!@)<<((?![\s<=])(?:(?!<<|>>).)*)$/.exec(
    text.slice(Math.max(lines.start(line), offset - 500), offset),
  )?.[1];
  if (typed === undefined) return undefined;
  // An editor may have closed the brackets already.
  const rest = /^(?:(?:(?!<<).)*?>>|>)?/.exec(text.slice(offset, lines.end(line)))?.[0] ?? "";
  const range = rangeOf({ document, start: offset - typed.length, end: offset + rest.length });
  const { fullGraph: graph, outputs } = project.program;
  const part = partAt(project.program, document, offset);
  const own = part && offset > part.end ? part.name : undefined;
  const files = new Set(outputs.map(({ chunk }) => chunk.id));
  const chunks = graph.select(
    (id) =>
      graph.nameOf(id) !== own && !isTestName(graph.nameOf(id)) && graph.find(document, graph.nameOf(id))?.id === id,
  );
  return chunks.map((chunk) => ({
    label: chunk.name,
    kind: CompletionItemKind.Reference,
    detail: relativePath(project.root, chunk.header.document.path),
    // A chunk that nothing uses yet is the likeliest.
    sortText: `${files.has(chunk.id) ? 2 : Number(chunk.isReferenced)}${chunk.name}`,
    textEdit: { range, newText: `${chunk.name}>>` },
  }));
}

function kindOf({ program }: Project, { name, file }: Part): SymbolKind {
  if (isTestName(name)) return SymbolKind.Method;
  return file || program.outputs.some(({ chunk }) => chunk.name === name) ? SymbolKind.File : SymbolKind.Module;
}

export function partSymbols(project: Project, document: Document): DocumentSymbol[] {
  return partsIn(project.program, document).map((part) => {
    const header = chunkOfPart(project, part)?.header;
    const later = part.replaces ? "replacement" : "continued";
    const name = nameOfPart(part);
    return {
      // The protocol allows no blank name.
      name: part.name.trim() || "<<>>",
      detail: header?.document === document && header.start === part.start ? undefined : later,
      kind: kindOf(project, part),
      range: rangeOf({ document, start: part.start, end: Math.max(endOf(part), name.end) }),
      selectionRange: rangeOf(name),
    };
  });
}

/** The chunks whose names have the query's words. */
export function chunkSymbols(texts: Texts, project: Project, query: string): WorkspaceSymbol[] {
  const { fullGraph: graph } = project.program;
  const words = query.toLowerCase().split(/\s+/);
  return graph
    .select((id) => words.every((word) => graph.nameOf(id).toLowerCase().includes(word)))
    .map(({ name, header }) => ({
      name,
      kind: kindOf(project, header),
      location: texts.locationOf(nameOfPart(header)),
    }));
}

export function testsIn({ program }: Project, document: Document): TestPlace[] {
  const stages = program.stages.filter((stage) => stage.document === document);
  return (stages.length > 0 ? stages.map(program.at) : [program])
    .flatMap(({ graph }) => graph.tests())
    .filter(({ name, header }) => header.document === document && name.startsWith(TEST_PREFIX))
    .map(({ name, header }) => ({ name: name.slice(TEST_PREFIX.length), range: rangeOf(header) }));
}
