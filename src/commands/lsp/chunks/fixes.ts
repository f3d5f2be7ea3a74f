import type { Diagnostic } from "../../../../tangle/diagnostic.js";
import type { DocumentEdit, Place } from "../../../../tangle/document.js";
import { partAt } from "../../../../tangle/program.js";
import { syntaxOf } from "../../../../tangle/syntaxes.js";
import type { Project } from "../../../project/project.js";

export interface Fix {
  readonly title: string;
  readonly edits: readonly DocumentEdit[];
}

export interface Refactoring extends Fix {
  readonly kind: string;
  /** Why it cannot be done. It then has no edits. */
  readonly refusal?: string | undefined;
  /** The name that the user should type next, in the edited document. */
  readonly naming?: Place;
}

function fixesOf(project: Project, { place, suggestion, undefinedName: name }: Diagnostic): Fix[] {
  const { document, start, end } = place;
  if (name === undefined) return [];
  const user = partAt(project.program, document, start);
  const created = user && syntaxOf(document.path)?.newChunk(user, name, project.settings.dialect);
  const changed = suggestion && { document, start: start + 2, end: end - 2, text: suggestion.name };
  return [
    ...(changed ? [{ title: `Change to <<${changed.text}>>`, edits: [changed] }] : []),
    ...(created ? [{ title: `Create the chunk <<${name}>>`, edits: [{ document, ...created }] }] : []),
  ];
}

/** The fixes for the references to undefined chunks that a range touches. */
export function chunkFixes(project: Project, { document, start, end }: Place): Fix[] {
  return project.diagnostics
    .filter(({ place }) => place.document === document && place.start <= end && start <= place.end)
    .flatMap((diagnostic) => fixesOf(project, diagnostic));
}
