import type { Place } from "./document.js";

/** A second place that explains a diagnostic. */
export interface Note {
  readonly message: string;
  readonly place: Place;
  /** Lines to show in place of the source at `place`. */
  readonly excerpt?: readonly string[];
}

/** An error or a warning about the user's input. It is a value: each step collects these and carries on. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** TypeScript's, such as `TS2322`. */
  readonly code?: string;
  /** Further lines of the message. */
  readonly reasons?: readonly string[];
  readonly place: Place;
  readonly notes?: readonly Note[];
  /** For a reference to a chunk that is not defined. */
  readonly undefinedName?: string;
  /** The chunk that was probably meant. */
  readonly suggestion?: { readonly name: string; readonly place: Place };
  /** The likely fix, as a sentence. */
  readonly fix?: string;
  /** The name of the first stage that has it, where that may help to understand it. */
  readonly stage?: string | undefined;
}

type Details = Pick<Diagnostic, "notes" | "undefinedName" | "suggestion" | "fix">;

export function error(message: string, place: Place, details?: Details): Diagnostic {
  return { severity: "error", message, place, ...details };
}

export function warning(message: string, place: Place, details?: Details): Diagnostic {
  return { severity: "warning", message, place, ...details };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** By path, then by position. */
export function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted(({ place: a }, { place: b }) => {
    if (a.document.path === b.document.path) return a.start - b.start;
    return a.document.path < b.document.path ? -1 : 1;
  });
}

/** Each diagnostic once, from the first list that has it. TypeScript may word one mistake differently in each stage. */
export function firstOfEach(lists: readonly (readonly Diagnostic[])[]): Diagnostic[] {
  const keyOf = ({ place, code, message }: Diagnostic): string =>
    [place.document.path, place.start, code ? "" : message].join("\0");
  const seen = new Set<string>();
  return lists.flatMap((list) => {
    const fresh = list.filter((one) => !seen.has(keyOf(one)));
    for (const one of fresh) seen.add(keyOf(one));
    return fresh;
  });
}

/** A diagnostic's notes, and its suggestion as one more. */
export function relatedOf({ notes = [], suggestion }: Diagnostic): Note[] {
  return [
    ...notes,
    ...(suggestion ? [{ message: `did you mean <<${suggestion.name}>>?`, place: suggestion.place }] : []),
  ];
}
