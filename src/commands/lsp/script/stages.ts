// Follows a name through all the stages of a program.

import type ts from "typescript";
import type { Place } from "../../../../tangle/document.js";
import { isDocument } from "../../../../tangle/syntaxes.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Cursor } from "../cursor.js";
import { type Copy, copiesOf, keyOf } from "./copies.js";
import { type Occurrence, occurrences } from "./navigation.js";

/** Where the search may go on in another stage. */
type Lead = (types: TypeService) => Copy[];

/** Each declaration in a file's outline, with its name and those of the declarations around it. */
function declarationsIn(
  { text, kind, nameSpan, childItems = [] }: ts.NavigationTree,
  outer?: string,
): [string, number][] {
  const path = outer === undefined ? "" : `${kind === "alias" ? "import" : outer || "declaration"}\0${text}`;
  const own: [string, number][] = nameSpan && outer !== undefined ? [[path, nameSpan.start]] : [];
  return [...own, ...childItems.flatMap((child) => declarationsIn(child, path))];
}

/** A replacement declares the same name in the same file again, and a reader takes the two for one thing. */
function sameDeclaration(file: string, path: string): Lead {
  return (types) =>
    types.units
      .filter((unit) => unit.fileAt(file))
      .flatMap((unit) =>
        declarationsIn(unit.service.getNavigationTree(file))
          .filter(([other]) => other === path)
          .map(([, offset]) => ({ unit, file, offset, module: types.moduleAt(file), use: undefined })),
      );
}

function samePlace({ document, start }: Pick<Place, "document" | "start">): Lead {
  return (types) => copiesOf(types, document, start);
}

function leadsOf(types: TypeService, { found, copy, place }: Occurrence<ts.DocumentSpan>): [string, Lead][] {
  const { fileName: file, textSpan } = found;
  const outline =
    types.moduleAt(file)?.kind === "test" ? [] : declarationsIn(copy.unit.service.getNavigationTree(file));
  const declared = outline.filter(([, offset]) => offset === textSpan.start);
  const leads = declared.map(([path]): [string, Lead] => [`${path}\0${file}`, sameDeclaration(file, path)]);
  return place && isDocument(place.document.path) ? [...leads, [`place ${keyOf(place)}`, samePlace(place)]] : leads;
}

/** Each occurrence is given while TypeScript is at the stage in which it was found. */
export function* occurrencesInAllStages<Found extends ts.DocumentSpan>(
  types: TypeService,
  { document, offset }: Cursor,
  search: (copy: Copy) => readonly Found[] | undefined,
): Generator<Occurrence<Found>> {
  const own = types.workspace;
  const followed = new Map([own, ...own.at(undefined).stages].map((stage) => [stage, new Set<string>()]));
  const leads = new Map<string, Lead>();
  let starts = copiesOf(types, document, offset);
  for (let stage: typeof own | undefined = own; stage; ) {
    for (const occurrence of occurrences(types, starts, search)) {
      yield occurrence;
      for (const [key, lead] of followed.size > 1 ? leadsOf(types, occurrence) : []) {
        leads.set(key, lead);
        followed.get(stage)?.add(key);
      }
    }
    const [next, done] = [...followed].find(([, keys]) => keys.size < leads.size) ?? [];
    stage = next;
    if (done === undefined) return;
    types.update(stage);
    // Declarations sort before imports and places. A search from an import would rename only the import's local name.
    const fresh = [...leads.keys()].filter((key) => !done.has(key)).sort();
    starts = fresh.flatMap((key) => leads.get(key)?.(types) ?? []);
    for (const key of fresh) done.add(key);
  }
}
