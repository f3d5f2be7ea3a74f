import path from "node:path";
import type { Chunk } from "../../../tangle/chunk.js";
import type { Document } from "../../../tangle/document.js";
import { type ExampleMode, readBlocks, type UnrunBlock } from "../../../tangle/markdown/blocks.js";
import { endOf, type Setting } from "../../../tangle/part.js";
import { buildProgram, type Program } from "../../../tangle/program.js";
import { syntaxOf } from "../../../tangle/syntaxes.js";
import { memoized } from "../../platform/lists.js";
import { findRoot, readConfig } from "../../project/config.js";
import { isInStage, type Project } from "../../project/project.js";

/** An ordinary block of JavaScript or TypeScript, as a test. */
export interface Example {
  readonly chunk: Chunk;
  readonly mode: ExampleMode;
  /** Its heading and line. */
  readonly name: string;
  /** Of its fence, from 1. */
  readonly line: number;
  readonly extension: "mts" | "tsx" | "mjs" | "jsx";
  /** The path of its module: beside its document, so that its imports start from there. */
  readonly file: string;
  /** The blocks that say what it prints. */
  readonly outputs: readonly Chunk[];
  /** The JavaScript or TypeScript file in whose doc comment it is. Its module is then beside that. */
  readonly script?: string;
}

/** A block that holds a copy of code. As a place, `source` is the value of its attribute. */
export interface Quotation {
  readonly chunk: Chunk;
  readonly source: Setting;
}

interface Blocks {
  /** Apart from the project's, since blocks are not chunks of that. It lets them be expanded and edited like chunks. */
  readonly program: Program;
  readonly examples: readonly Example[];
  readonly quotations: readonly Quotation[];
  /** See `BlocksReading`. */
  readonly printed: ReadonlyMap<number, Chunk>;
  readonly unrun: readonly UnrunBlock[];
}

export function extensionOf({ header }: Chunk): Example["extension"] {
  const { language = "", document, end } = header;
  if (language === "tsx" || language === "jsx") return language;
  if (/ts|type/.test(language)) return "mts";
  return /<\/[\w.]*>|\/>/.test(document.text.slice(end, endOf(header))) ? "jsx" : "mjs";
}

/** Of a Markdown document. */
export const blocksOf: (document: Document) => Blocks = memoized((document) => {
  const reading = readBlocks(document);
  const program = buildProgram([reading], { read: readBlocks });
  const printed = new Map(Array.from(reading.printed, ([start, part]) => [start, program.graph.chunk(part)]));
  const examples = reading.examples.map(({ part, mode, heading }) => {
    const chunk = program.graph.chunk(part);
    const line = document.lines.lineAt(chunk.header.start) + 1;
    const extension = extensionOf(chunk);
    const name = `${heading || "Example"} (line ${line})`;
    const outputs = [printed.get(chunk.header.start) ?? []].flat();
    return { chunk, mode, name, line, extension, outputs, file: `${document.path}.example-${line}.${extension}` };
  });
  const quotations = reading.quotations.map(({ part, source }) => ({ chunk: program.graph.chunk(part), source }));
  return { program, examples, quotations, printed, unrun: reading.unrun };
});

export function isMarkdown(document: Document): boolean {
  return syntaxOf(document.path)?.name === "markdown";
}

/** The `text output` blocks that say what a test prints. */
export function outputBlocksOf({ parts }: Chunk): Chunk[] {
  return parts.flatMap(({ document, start }) =>
    isMarkdown(document) && document.text.includes("output") ? (blocksOf(document).printed.get(start) ?? []) : [],
  );
}

/** Those that stand in the project's stage. */
export function examplesIn(project: Project, document: Document): Example[] {
  return blocksOf(document).examples.filter(({ chunk }) => isInStage(project, chunk.header));
}

/** The documents whose examples are tested, and that have some in the project's stage. */
export function documentsWithExamples(project: Project): Document[] {
  return project.exampleDocuments().filter((one) => isMarkdown(one) && examplesIn(project, one).length > 0);
}

/** False if the settings around a document list no examples. It reads no document. */
export function mayHaveExamples(file: string): boolean {
  const root = findRoot(path.dirname(file));
  return root !== undefined && readConfig(root).settings.examples !== undefined;
}

/** Whether an offset is in an example that is checked. */
export function isInExample(project: Project, document: Document, offset: number): boolean {
  const examples = documentsWithExamples(project).includes(document) ? blocksOf(document).examples : [];
  return examples.some(
    ({ chunk: { header }, mode }) => mode !== "ignore" && header.end < offset && offset <= endOf(header),
  );
}

export function isExampleFile(file: string): boolean {
  return /\.example-\d+\.(?:m[jt]s|[jt]sx)$/.test(file);
}

/** How to leave an example out. */
export function howToSkip({ chunk: { header }, script }: Example): string {
  if (script) return `put it in a fence that starts with \`\`\`${header.language} ignore`;
  return `start it with \`\`\`${header.language} ignore, or put <!-- litmap: ignore --> above it`;
}
