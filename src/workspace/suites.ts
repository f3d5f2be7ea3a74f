import type { Chunk } from "../../tangle/chunk.js";
import type { Document } from "../../tangle/document.js";
import { TEST_SETUP } from "../../tangle/part.js";
import { extensionFor } from "../../tangle/script/kind.js";
import { append } from "../platform/lists.js";
import { showPath } from "../platform/paths.js";
import { isInStage, type Project } from "../project/project.js";
import { blocksOf, isExampleFile } from "./examples/blocks.js";

/** Whom a module declares its tests to. `globals` is any framework with a global `it`, such as Jest and Mocha. */
export const FRAMEWORKS = ["node", "vitest", "globals"] as const;
export type Framework = (typeof FRAMEWORKS)[number];

/** The test chunks of one document, with its set-up. */
export interface Suite {
  readonly document: Document;
  readonly chunks: readonly Chunk[];
  readonly language: "ts" | "tsx";
}

/** The documents that have a test chunk, in the order they were read. */
export function suitesOf({ program }: Project): Suite[] {
  const byDocument = new Map<Document, Chunk[]>();
  for (const chunk of program.graph.tests()) append(byDocument, chunk.header.document, chunk);
  return [...byDocument]
    .filter(([, chunks]) => chunks.some((chunk) => chunk.name !== TEST_SETUP))
    .map(([document, chunks]) => ({ document, chunks, language: extensionFor(chunks.flatMap(({ parts }) => parts)) }));
}

/** The documents that have test chunks or examples in an earlier stage. Only `litmap test` runs those. */
export function documentsWithEarlierTests(project: Project): Document[] {
  const { timeline, fullGraph } = project.program;
  if (timeline === undefined) return [];
  const tests = fullGraph.tests().flatMap(({ name, parts }) => (name === TEST_SETUP ? [] : parts));
  const examples = project.exampleDocuments().flatMap((one) => blocksOf(one).examples.map(({ chunk }) => chunk.header));
  return [...new Set([...tests, ...examples].flatMap((place) => (isInStage(project, place) ? [] : place.document)))];
}

/** For a test runner that has only the last stage. Undefined if it misses nothing. */
export function earlierTestsNotice(documents: readonly Document[]): string | undefined {
  if (documents.length === 0) return undefined;
  const names = documents.map(({ path }) => showPath(path)).join(", ");
  return `litmap: the tests of earlier stages, in ${names}, are skipped; run them with litmap test.`;
}

/** The path of a suite's module: beside its document, so that its imports start from there. */
export function suiteFile({ document, language }: Suite, framework: Framework): string {
  return `${document.path}.${framework}-tests.${language}`;
}

/** The same for a document's examples. */
export function examplesFile(document: Pick<Document, "path">, framework: Framework): string {
  return `${document.path}.${framework}-examples.mjs`;
}

/** Whether a path is that of a module of tests or examples. */
export function isSuiteFile(file: string): boolean {
  return isExampleFile(file) || /\.(?:node|vitest|globals)-(?:tests\.tsx?|examples\.mjs)$/.test(file);
}
