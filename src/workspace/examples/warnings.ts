// What seems to be tested, and is not.

import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import type { UnrunBlock } from "../../../tangle/markdown/blocks.js";
import { TEST_PREFIX } from "../../../tangle/part.js";
import { readDocument } from "../../../tangle/program.js";
import { readText } from "../../platform/decode.js";
import { suitesOf } from "../suites.js";
import type { Workspace } from "../workspace.js";
import { blocksOf, documentsWithExamples, isMarkdown } from "./blocks.js";
import { documentedFiles, unmatchedPatterns } from "./documented.js";

export function unrunBlocks(workspace: Workspace): UnrunBlock[] {
  const { chosen, exampleDocuments, listing } = workspace.project;
  const documents = exampleDocuments().filter((one) => isMarkdown(one) && (chosen?.has(one.path) ?? true));
  const unlistedTests = (document: Document): UnrunBlock[] =>
    [...readDocument(document).parts]
      .filter(({ name }) => name.startsWith(TEST_PREFIX))
      .map(({ start, end }) => ({ document, start, end, reason: 'the "documents" setting does not list this file' }));
  return [
    ...documents.flatMap((document) => blocksOf(document).unrun),
    ...documents.filter(({ path }) => !listing.files.includes(path)).flatMap(unlistedTests),
    ...documentedFiles(workspace).flatMap(({ unrun }) => unrun),
  ];
}

function strayOutputs(document: Document): Diagnostic[] {
  const printed = isMarkdown(document) && document.text.includes("output") ? blocksOf(document).printed : [];
  return [...printed].flatMap(([start, { header }]) => {
    const fix = "put it after the block that prints it, under the same heading; a block can have only one";
    return start === header.start
      ? warning("this output block does not follow a code example, so it is not checked", header, { fix })
      : [];
  });
}

export function exampleWarnings(workspace: Workspace): Diagnostic[] {
  const { project } = workspace;
  const tested = new Set([...documentsWithExamples(project), ...suitesOf(project).map(({ document }) => document)]);
  const unread = project
    .exampleDocuments()
    .filter(({ text, path: file }) => text === "" && !project.listing.files.includes(file));
  return [
    ...unread.flatMap(({ path: file }) => readText(file).diagnostic ?? []),
    ...unmatchedPatterns(workspace),
    ...[...tested].filter((one) => project.chosen?.has(one.path) ?? true).flatMap(strayOutputs),
    ...unrunBlocks(workspace).map((block) => warning(`this block is not run, because ${block.reason}`, block)),
  ];
}
