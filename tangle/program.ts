import { type Chunk, reachedFrom } from "./chunk.js";
import { type Diagnostic, error, isError, sortDiagnostics, warning } from "./diagnostic.js";
import { type Document, placeOfFile } from "./document.js";
import { Graph, type GraphOptions } from "./graph.js";
import { hazardWarnings } from "./hazards.js";
import { MAX_DOCUMENT_SIZE, MIB } from "./limits.js";
import { type BaseOf, findOutputs, namesPerFolder, type Output } from "./outputs.js";
import { DEFAULT_ROOT, endOf, type Part } from "./part.js";
import { Parts } from "./parts.js";
import { sharingWarnings } from "./sharing.js";
import { nearest } from "./spelling.js";
import { type ChunkError, Survey, type UndefinedReference } from "./survey.js";
import type { Dialect, Reading } from "./syntax.js";
import { EXTENSIONS_IN_WORDS, syntaxOf } from "./syntaxes.js";

/** Everything that is known of a set of documents before anything is expanded. */
export interface Program {
  readonly readings: readonly Reading[];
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
  /** The program with new texts for some of its documents. */
  withDocuments(documents: readonly Document[]): Program;
}

/** Each suggestion compares a name with all others, so only the first few errors get one. */
const MAX_SUGGESTIONS = 20;

export function documentTooLarge(path: string): Diagnostic {
  return error(`the document is larger than the limit of ${MAX_DOCUMENT_SIZE / MIB} MiB`, placeOfFile(path));
}

/** The reading of a document that could not be read. */
export function failedReading(diagnostic: Diagnostic): Reading {
  const { document } = diagnostic.place;
  return { document, rules: "markdown", parts: new Parts(document), diagnostics: [diagnostic] };
}

/** Reads a document, whose text is clean, in the syntax that its path names. */
export function readDocument(document: Document, dialect?: Dialect): Reading {
  const syntax = syntaxOf(document.path);
  if (syntax === undefined)
    return failedReading(
      error(`a document's file name must end in ${EXTENSIONS_IN_WORDS}`, placeOfFile(document.path)),
    );
  if (document.text.length > MAX_DOCUMENT_SIZE) return failedReading(documentTooLarge(document.path));
  return syntax.read(document, dialect);
}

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

export interface ProgramOptions extends Omit<GraphOptions, "perFolder"> {
  /** By default, the paths of outputs start from the root. */
  readonly baseOf?: BaseOf | undefined;
  /** Nobody has said whether the documents are meant to share their chunks. */
  readonly warnsOfSharing?: boolean;
  /** How an edited document is read again, if not by its syntax. */
  readonly read?: (document: Document) => Reading;
}

/** Which chunks are files is known only once references are resolved, so telling those apart may take a second graph. */
function buildGraph(readings: readonly Reading[], options: ProgramOptions): Graph {
  const graph = new Graph(readings, options);
  const { baseOf: folderOf } = options;
  const names = folderOf && namesPerFolder(graph.roots(), folderOf);
  return folderOf && names?.size ? new Graph(readings, { ...options, perFolder: { names, folderOf } }) : graph;
}

export function buildProgram(readings: readonly Reading[], options: ProgramOptions = {}): Program {
  const graph = buildGraph(readings, options);
  const { outputs, claims, claimants, chunkErrors: claimErrors } = findOutputs(graph.roots(), options.baseOf);
  const entries = [...graph.named(DEFAULT_ROOT), ...graph.tests()];

  const survey = new Survey(graph);
  for (const chunk of [...claimants, ...entries]) survey.visit(chunk);
  const unused = new Set(graph.select((id) => !survey.hasVisited(id)));
  for (const chunk of unused) survey.visit(chunk);

  const notDefined = undefinedReporter(graph);
  const chunkErrors: ChunkError[] = [
    ...claimErrors,
    ...survey.cycles,
    ...survey.undefinedReferences.map((reference) => ({ chunk: reference.chunk, diagnostic: notDefined(reference) })),
    ...survey.checkLimits([...outputs.map((output) => output.chunk), ...entries]),
  ];
  const fromReaders = readings.flatMap((reading) => reading.diagnostics);
  // A sketch that nothing needs may name chunks that are yet to be written. Entangled never looks into one at all.
  const isForgiven = (chunk: Chunk, { undefinedName }: Diagnostic): boolean =>
    unused.has(chunk) && (undefinedName !== undefined || options.dialect === "entangled");
  const diagnostics = sortDiagnostics([
    ...fromReaders,
    ...(options.warnsOfSharing ? sharingWarnings(graph) : []),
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
    return sortDiagnostics([...fromReaders.filter(isError), ...new Set(own)]);
  }

  function withDocuments(documents: readonly Document[]): Program {
    const byPath = new Map(documents.map((document) => [document.path, document]));
    const dialect = options.dialect === "notangle" ? undefined : options.dialect;
    const readAgain = (reading: Reading, document = byPath.get(reading.document.path)): Reading =>
      document ? (options.read ?? readDocument)(document, dialect) : reading;
    return documents.length === 0
      ? program
      : buildProgram(
          readings.map((reading) => readAgain(reading)),
          options,
        );
  }

  const program: Program = {
    readings,
    graph,
    outputs,
    claims,
    diagnostics,
    expandable: (roots, maxSize) => survey.within(roots, maxSize),
    errorsOf,
    withDocuments,
  };
  return program;
}

export function partsIn(program: Program, document: Document): Part[] {
  return [...(program.readings.find((reading) => reading.document === document)?.parts ?? [])];
}

/** The part whose header or code has an offset. */
export function partAt(program: Program, document: Document, offset: number): Part | undefined {
  const part = partsIn(program, document).findLast(({ start }) => start <= offset);
  return part && offset <= endOf(part) ? part : undefined;
}
