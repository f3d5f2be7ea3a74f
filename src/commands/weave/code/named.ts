// The code that prose names or quotes.

import type { Document } from "../../../../tangle/document.js";
import type { ProseName } from "../../../../tangle/prose-names.js";
import { isScript } from "../../../../tangle/script/kind.js";
import type { Project } from "../../../project/project.js";
import type { Declarations, SourceFile } from "../../../workspace/prose/declarations.js";
import { type Meaning, meaningOf, mentionsIn, namesIn } from "../../../workspace/prose/mentions.js";
import { quotationsIn, resolveQuotation } from "../../../workspace/prose/quotations.js";

interface Context {
  readonly project: Project;
  readonly declarations: Declarations;
}

/** The names in a document that mean something. One that is a link's whole text, or its label, is left to Markdown. */
export function linkedNames({ project, declarations }: Context, document: Document): [ProseName, Meaning][] {
  const reading = project.program.readings.find((one) => one.document === document);
  return (reading ? namesIn(reading) : []).flatMap((name): [ProseName, Meaning][] => {
    const isLabel = !name.isMention && document.text[name.written.start - 1] === "[";
    const meaning = isLabel ? undefined : meaningOf(declarations, project, name);
    return meaning ? [[name, meaning]] : [];
  });
}

/** The plain files that are shown with colors and types, because a quotation or a mention has a part of them. */
export function plainSources({ project, declarations }: Context, documents: readonly Document[]): Document[] {
  const readings = project.program.readings.filter(({ document }) => documents.includes(document));
  const sources = readings.flatMap((reading): (SourceFile | undefined)[] => [
    ...mentionsIn(reading).map((name) => meaningOf(declarations, project, name)?.chain.at(-1)?.source),
    ...quotationsIn(reading.document).map((quotation) => {
      const found = resolveQuotation(declarations, project, quotation);
      return "severity" in found ? undefined : found.source;
    }),
  ]);
  return [...new Set(sources.flatMap((source) => (source && !source.module ? source.document : [])))];
}

export function scriptPaths(documents: readonly Document[]): string[] {
  return documents.map(({ path }) => path).filter(isScript);
}
