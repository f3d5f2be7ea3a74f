// Checks the prose of a project against its code.

import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import type { DocumentEdit, Place } from "../../../tangle/document.js";
import { mentionWarnings } from "../../../tangle/mentions.js";
import { readDocument } from "../../../tangle/program.js";
import type { Reading } from "../../../tangle/syntax.js";
import { memoized } from "../../platform/lists.js";
import type { Project } from "../../project/project.js";
import type { Quotation } from "../examples/blocks.js";
import { type Declarations, type Declared, placeOfDeclared } from "./declarations.js";
import { mentionsIn, resolveMention, wordsOf } from "./mentions.js";
import { type Quoted, quotationsIn, resolveQuotation, splitSource, staleWarning, updateEdits } from "./quotations.js";

const readExamples = memoized((document: Reading["document"]) => readDocument(document));

/** The documents of a project and those of its examples, or the `chosen` ones among them. */
export function proseReadings({ program, exampleDocuments }: Project, chosen?: ReadonlySet<string>): Reading[] {
  const known = new Set(program.readings.map(({ document }) => document));
  const others = exampleDocuments().filter((document) => !known.has(document));
  return [...program.readings, ...others.map(readExamples)].filter(
    ({ document }) => chosen?.has(document.path) ?? true,
  );
}

/** For mentions of chunks, declarations and files, and for quotations. */
export function proseWarnings(declarations: Declarations, project: Project, chosen = project.chosen): Diagnostic[] {
  const own = proseReadings(project, chosen).flatMap((reading) => [
    ...mentionsIn(reading).flatMap((name) => resolveMention(declarations, project, name).warning ?? []),
    ...quotationsIn(reading.document).flatMap((quotation) => {
      const found = resolveQuotation(declarations, project, quotation);
      return "severity" in found ? found : found.isCurrent ? [] : staleWarning(quotation, found);
    }),
  ]);
  return [...mentionWarnings(project.program, chosen), ...own];
}

/** How many mentions and quotations the chosen documents have. */
export function proseCounts(project: Project): { mentions: number; quotations: number } {
  const readings = proseReadings(project, project.chosen);
  return {
    mentions: readings.flatMap((reading) => mentionsIn(reading)).length,
    quotations: readings.flatMap(({ document }) => quotationsIn(document)).length,
  };
}

/** Brings the quotations of the chosen documents up to date. One whose source cannot be found stays as it is. */
export function quotationUpdates(
  declarations: Declarations,
  project: Project,
): { edits: DocumentEdit[]; warnings: Diagnostic[] } {
  const result = { edits: [] as DocumentEdit[], warnings: [] as Diagnostic[] };
  for (const { document } of proseReadings(project, project.chosen)) {
    const stale = new Map<Quotation, Quoted>();
    for (const quotation of quotationsIn(document)) {
      const found = resolveQuotation(declarations, project, quotation);
      if (!("severity" in found) && !found.isCurrent) stale.set(quotation, found);
    }
    const edits = stale.size > 0 ? updateEdits(document, stale) : [];
    for (const edit of edits ?? []) result.edits.push(edit);
    const [first] = stale.keys();
    if (first && !edits)
      result.warnings.push(warning("the new code cannot be written into this document's quotations", first.source));
  }
  return result;
}

/** The words in mentions and in the sources of quotations that name a declaration at one of these places. */
export function wordsNaming(declarations: Declarations, project: Project, places: readonly Place[]): Place[] {
  // A plain file's offsets depend on how its line ends were read, and its positions do not.
  const keyOf = ({ document, start }: Place): string =>
    JSON.stringify([document.path, document.lines.positionAt(start)]);
  const wanted = new Set(places.map(keyOf));
  const all = proseReadings(project).flatMap((reading): [Place, Declared][] => [
    ...mentionsIn(reading).flatMap((name) =>
      wordsOf(name, name.text, resolveMention(declarations, project, name).meaning?.chain ?? []),
    ),
    ...quotationsIn(reading.document).flatMap((quotation) => {
      const found = resolveQuotation(declarations, project, quotation);
      const { part = "" } = splitSource(quotation);
      if ("severity" in found) return [];
      const { source } = found;
      const names = part.split(".").map((_, index, words) => words.slice(0, index + 1).join("."));
      const chain = names.flatMap((name) => source.outline().declarations.get(name) ?? []);
      return wordsOf(
        quotation.source,
        part,
        chain.map((declaration) => ({ source, declaration })),
      );
    }),
  ]);
  return all.flatMap(([word, declared]) => {
    const place = placeOfDeclared(declared);
    return place && wanted.has(keyOf(place)) ? word : [];
  });
}
