// TypeScript's refactorings, as far as the documents can give exactly what it proposes.

import type ts from "typescript";
import type { DocumentEdit } from "../../../../tangle/document.js";
import { partAt } from "../../../../tangle/program.js";
import { append } from "../../../platform/lists.js";
import { allStagesOf } from "../../../project/project.js";
import type { TypeService } from "../../../typescript/service.js";
import { modulesOf } from "../../../workspace/modules.js";
import type { Refactoring } from "../chunks/fixes.js";
import type { Cursor } from "../cursor.js";
import { type Copy, copiesOf, FORMAT, PREFERENCES } from "./copies.js";
import { editsOf, type Proposal } from "./edits.js";

interface Offer extends Proposal {
  readonly title: string;
  readonly kind: string;
}

const KINDS = ["refactor.extract", "refactor.inline"];
const NOT_EXACT =
  "The documents cannot give exactly this change, for example because it would also change another use of a chunk.";
const OTHER_STAGES = "This would also change another stage, where the code around it is different.";

function offersAt(copy: Copy, end: number, isWanted: (kind: string) => boolean, isInvoked: boolean): [string, Offer][] {
  const { unit, file, offset } = copy;
  const range: ts.TextRange = { pos: offset, end };
  const refactors = KINDS.filter(isWanted).flatMap((kind) =>
    unit.service.getApplicableRefactors(file, range, PREFERENCES, isInvoked ? "invoked" : "implicit", kind),
  );
  return refactors.flatMap(({ name: refactor, actions }) =>
    actions.flatMap(({ name, description: title, kind = "", notApplicableReason }): [string, Offer][] => {
      if (notApplicableReason || !KINDS.some((one) => kind.startsWith(one)) || !isWanted(kind)) return [];
      const changes = unit.service.getEditsForRefactor(file, FORMAT, range, refactor, name, PREFERENCES)?.edits;
      return changes ? [[`${refactor} ${name}`, { copy, changes, title, kind }]] : [];
    }),
  );
}

/** Code that is extracted within one part goes wherever that goes. Any other edit is known to be right only in the same file. */
function suitsAllStages({ project }: Cursor, offers: readonly Offer[], edits: readonly DocumentEdit[]): boolean {
  const { program } = project;
  const parts = edits.flatMap(({ document, start }) => partAt(program, document, start) ?? []);
  const isLocal = parts.every(({ document, start }) => document === parts[0]?.document && start === parts[0].start);
  if (!program.timeline || (isLocal && offers[0]?.kind.startsWith("refactor.extract"))) return true;
  const lives = parts.map(({ document, start }) => program.timeline?.lifetimeAt(document, start));
  return allStagesOf(project)
    .filter((_, index) => lives.some((one) => one && one.from <= index && index < one.to))
    .every((stage) =>
      offers.every(({ copy: { module } }) => {
        const other = module?.kind === "output" ? modulesOf(stage).get(module.file) : module;
        return other?.expansion.text === module?.expansion.text;
      }),
    );
}

/** `isWanted` is asked about a kind, and about the families of kinds. */
export function refactorings(
  types: TypeService,
  cursor: Cursor,
  end: number,
  isWanted: (kind: string) => boolean,
  isInvoked: boolean,
): Refactoring[] {
  const { document, offset } = cursor;
  // A selection of whole lines may have the marks of a quote or a list at both ends.
  const selected = document.text.slice(offset, end);
  const start = offset + (/^[\s>]*/.exec(selected)?.[0].length ?? 0);
  const stop = Math.max(start, offset + selected.replace(/\n[\s>]*$/, "").trimEnd().length);
  const [starts, ends] = [copiesOf(types, document, start), copiesOf(types, document, stop)];
  const byAction = new Map<string, Offer[]>();
  for (const copy of starts) {
    const last = ends.find(({ unit, file, use }) => unit === copy.unit && file === copy.file && use === copy.use);
    for (const [key, offer] of last ? offersAt(copy, last.offset, isWanted, isInvoked) : [])
      append(byAction, key, offer);
  }
  return Array.from(byAction.values(), (offers) => {
    const [{ title, kind }] = offers as [Offer];
    const edits = editsOf(types, cursor, offers);
    const refusal = edits === undefined ? NOT_EXACT : suitsAllStages(cursor, offers, edits) ? undefined : OTHER_STAGES;
    return { title, kind, edits: refusal ? [] : (edits ?? []), refusal };
  });
}
