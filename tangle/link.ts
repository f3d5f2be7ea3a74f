// Finds the outputs and the mistakes of a graph, without expanding anything.

import { type Chunk, reachedFrom } from "./chunk.js";
import { type Diagnostic, error, isError, sortDiagnostics, warning } from "./diagnostic.js";
import type { Graph, GraphOptions } from "./graph.js";
import { hazardWarnings } from "./hazards.js";
import { type BaseOf, findOutputs, type Output } from "./outputs.js";
import { DEFAULT_ROOT } from "./part.js";
import { sharingWarnings } from "./sharing.js";
import { nearest } from "./spelling.js";
import type { Timeline } from "./stages/timeline.js";
import { type ChunkError, Survey, type UndefinedReference } from "./survey.js";

export interface Linked {
  readonly graph: Graph;
  readonly outputs: readonly Output[];
  /** The outputs, and the chunks that claim the same file as one of them. */
  readonly claims: readonly Output[];
  /** Sorted. While one is an error, a chunk expands rightly only if `errorsOf` it is empty. */
  readonly diagnostics: readonly Diagnostic[];
  /** Those of some roots that fit the limits together. They may be expanded despite errors: a reference that is undefined or circular gives nothing. */
  expandable(roots: readonly Chunk[], maxSize?: number): Chunk[];
  /** The errors that stand in the way of expanding one chunk. */
  errorsOf(root: Chunk): Diagnostic[];
}

export interface LinkOptions extends Pick<GraphOptions, "dialect"> {
  /** By default, the paths of outputs start from the root. */
  readonly baseOf?: BaseOf | undefined;
  /** Nobody has said whether the documents are meant to share their chunks. */
  readonly warnsOfSharing?: boolean;
}

/** Each suggestion compares a name with all others, so only the first few errors get one. */
const MAX_SUGGESTIONS = 20;

/** Makes the error for a reference to a chunk that is not defined. */
export function undefinedReporter(
  graph: Graph,
): (reference: Pick<UndefinedReference, "place" | "isAlone">) => Diagnostic {
  let suggestions = 0;
  return ({ place, isAlone }) => {
    const name = place.document.text.slice(place.start + 2, place.end - 2);
    const tolerance = Math.min(3, Math.ceil(name.length / 4));
    const near = suggestions++ < MAX_SUGGESTIONS ? nearest(name, graph.names(), tolerance) : undefined;
    const meant = near === undefined ? undefined : graph.find(place.document, near);
    return error(`chunk <<${name}>> is not defined`, place, {
      undefinedName: name,
      suggestion: meant && { name: meant.name, place: meant.header },
      fix: isAlone ? undefined : "if this is code and not a chunk reference, write @<< instead of <<",
    });
  };
}

function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}

/** `given` has the diagnostics of the documents themselves. An error among them stands in the way of every chunk. */
export function link(graph: Graph, given: readonly Diagnostic[], options: LinkOptions, timeline?: Timeline): Linked {
  const { outputs, claims, claimants, chunkErrors: claimErrors } = findOutputs(graph.roots(), options.baseOf);
  const entries = [...graph.named(DEFAULT_ROOT), ...graph.tests()];

  const survey = new Survey(graph);
  for (const chunk of [...claimants, ...entries]) survey.visit(chunk);
  const unreached = graph.select((id) => !survey.hasVisited(id));
  for (const chunk of unreached) survey.visit(chunk);
  const unused = new Set(unreached.filter(({ id }) => !timeline?.isUsed(id)));

  const notDefined = undefinedReporter(graph);
  const chunkErrors: ChunkError[] = [
    ...claimErrors,
    ...survey.cycles,
    ...survey.undefinedReferences.map((reference) => ({ chunk: reference.chunk, diagnostic: notDefined(reference) })),
    ...survey.checkLimits([...outputs.map((output) => output.chunk), ...entries]),
  ];
  // A sketch that nothing needs may name chunks that are yet to be written. Entangled never looks into one at all.
  const isForgiven = (chunk: Chunk, { undefinedName }: Diagnostic): boolean =>
    unused.has(chunk) && (undefinedName !== undefined || options.dialect === "entangled");
  const diagnostics = sortDiagnostics([
    ...given,
    // The stages of a book are meant to share their chunks.
    ...(options.warnsOfSharing && !timeline ? sharingWarnings(graph) : []),
    ...new Set(
      chunkErrors.map(({ chunk, diagnostic }) => (isForgiven(chunk, diagnostic) ? asWarning(diagnostic) : diagnostic)),
    ),
    ...graph.nearHeaders,
    ...(options.dialect ? [] : hazardWarnings(graph, survey, outputs)),
    ...graph.doubtful
      .map((place) => notDefined({ place, isAlone: false }))
      .map((found) => asWarning({ ...found, message: `${found.message}, so this is treated as ordinary code` })),
    ...Array.from(unused, (chunk) =>
      warning(`chunk <<${chunk.name}>> is not used by any generated file or test`, chunk.header),
    ),
  ]);

  function errorsOf(root: Chunk): Diagnostic[] {
    const reached = chunkErrors.length > 0 ? reachedFrom([root]) : undefined;
    const found = chunkErrors.filter(({ chunk }) => reached?.has(chunk));
    const own = (found.length > 0 ? found : survey.checkLimits([root])).map((one) => one.diagnostic);
    return sortDiagnostics([...given.filter(isError), ...new Set(own)]);
  }

  const expandable: Linked["expandable"] = (roots, maxSize) => survey.within(roots, maxSize);
  return { graph, outputs, claims, diagnostics, expandable, errorsOf };
}
