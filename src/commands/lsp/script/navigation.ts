import type ts from "typescript";
import { SymbolKind, type WorkspaceSymbol } from "vscode-languageserver";
import type { Place } from "../../../../tangle/document.js";
import { isForeign } from "../../../platform/installation.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Cursor } from "../cursor.js";
import type { Texts } from "../texts.js";
import { type Copy, copiesOf, placeOfSpan, withoutRepeats } from "./copies.js";

const MAX_SYMBOLS = 200;

const KINDS: Record<string, SymbolKind> = {
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  property: SymbolKind.Property,
  class: SymbolKind.Class,
  interface: SymbolKind.Interface,
  type: SymbolKind.Interface,
  enum: SymbolKind.Enum,
  const: SymbolKind.Constant,
};

export function definitions(types: TypeService, { document, offset }: Cursor): Place[] {
  const found = copiesOf(types, document, offset).flatMap(({ unit, file, offset: at }) =>
    (unit.service.getDefinitionAndBoundSpan(file, at)?.definitions ?? []).map(({ fileName, textSpan, kind }) => {
      const isWholeFile = kind === "script" || (kind === "module" && textSpan.start === 0);
      return (isWholeFile && types.moduleAt(fileName)?.chunk.header) || placeOfSpan(types, unit, fileName, textSpan);
    }),
  );
  return withoutRepeats(found);
}

/** What a search finds, with the program that it was found in. */
export interface Occurrence<Found> {
  readonly found: Found;
  readonly copy: Copy;
  readonly place: Place | undefined;
}

/**
 * All the occurrences of a name. One in a chunk that is used twice may stand for two things, which are then one
 * name to the author. So the search goes on from each copy of all that it finds, in every program.
 */
export function occurrences<Found extends ts.DocumentSpan>(
  types: TypeService,
  from: readonly Copy[],
  search: (copy: Copy) => readonly Found[] | undefined,
): Occurrence<Found>[] {
  const all: Occurrence<Found>[] = [];
  const seen = new Set<string>();
  const idOf = ({ unit }: Copy, file: string, start: number): string => `${unit.config.file} ${start} ${file}`;
  const starts = [...from];
  for (const copy of starts) {
    if (seen.has(idOf(copy, copy.file, copy.offset))) continue;
    const fresh = (search(copy) ?? []).filter(
      ({ fileName, textSpan }) => !seen.has(idOf(copy, fileName, textSpan.start)),
    );
    seen.add(idOf(copy, copy.file, copy.offset));
    for (const found of fresh) {
      const place = placeOfSpan(types, copy.unit, found.fileName, found.textSpan);
      seen.add(idOf(copy, found.fileName, found.textSpan.start));
      all.push({ found, copy, place });
      if (place) starts.push(...copiesOf(types, place.document, place.start));
    }
  }
  return all;
}

export function references(types: TypeService, cursor: Cursor, hasDeclarations: boolean): Place[] {
  const all = occurrences(types, copiesOf(types, cursor.document, cursor.offset), ({ unit, file, offset }) =>
    unit.service.findReferences(file, offset)?.flatMap(({ definition, references: uses }) =>
      uses.map((use) => ({
        ...use,
        isDeclaration:
          definition.kind !== "alias" &&
          use.fileName === definition.fileName &&
          use.textSpan.start === definition.textSpan.start,
      })),
    ),
  );
  return withoutRepeats(all.filter(({ found }) => hasDeclarations || !found.isDeclaration).map(({ place }) => place));
}

export function scriptSymbols(types: TypeService, texts: Texts, query: string): WorkspaceSymbol[] {
  const found = types.units.flatMap((unit) =>
    (unit.program && unit.service.getNavigateToItems(query, MAX_SYMBOLS, undefined, true, true)).map((item) => {
      const place =
        item.kind === "alias" || isForeign(item.fileName)
          ? undefined
          : placeOfSpan(types, unit, item.fileName, item.textSpan);
      return place && { ...place, item };
    }),
  );
  return withoutRepeats(found).map(({ item: { name, kind, containerName }, ...place }) => ({
    name,
    containerName,
    kind: KINDS[kind] ?? SymbolKind.Variable,
    location: texts.locationOf(place),
  }));
}
