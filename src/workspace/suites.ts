import type { Chunk } from "../../tangle/chunk.js";
import type { Document } from "../../tangle/document.js";
import { TEST_SETUP } from "../../tangle/part.js";
import { extensionFor, isTestFile } from "../../tangle/script/kind.js";
import { fileOfOutput, type Project } from "../project/project.js";

/** Whom a module declares its tests to. `globals` is any framework with a global `it`, such as Jest and Mocha. */
export const FRAMEWORKS = ["node", "vitest", "globals"] as const;
export type Framework = (typeof FRAMEWORKS)[number];

/** The test chunks of one document, with its set-up. */
export interface Suite {
  readonly document: Document;
  readonly chunks: readonly [Chunk, ...Chunk[]];
}

/** The documents that have a test chunk, in the order they were read. */
export function suitesOf({ program }: Project): Suite[] {
  const byDocument = new Map<Document, [Chunk, ...Chunk[]]>();
  for (const chunk of program.graph.tests()) {
    const known = byDocument.get(chunk.header.document);
    if (known) known.push(chunk);
    else byDocument.set(chunk.header.document, [chunk]);
  }
  const suites = Array.from(byDocument, ([document, chunks]) => ({ document, chunks }));
  return suites.filter(({ chunks }) => chunks.some((chunk) => chunk.name !== TEST_SETUP));
}

/** The path under which a suite is served: beside its document, so that its imports start from there. */
export function suiteFile({ document, chunks }: Suite, framework: Framework): string {
  return `${document.path}.${framework}-tests.${extensionFor(chunks.flatMap((chunk) => chunk.parts))}`;
}

export function isSuiteFile(file: string): boolean {
  return FRAMEWORKS.some((framework) => file.replace(/x$/, "").endsWith(`.${framework}-tests.ts`));
}

/** The outputs that are ordinary test files. */
export function testOutputsOf(project: Project): { file: string; chunk: Chunk }[] {
  return project.program.outputs
    .filter((output) => isTestFile(output.path))
    .map((output) => ({ file: fileOfOutput(project, output), chunk: output.chunk }));
}
