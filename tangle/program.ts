import { conflictWarnings } from "./conflict-markers.js";
import { type Diagnostic, error, firstOfEach, sortDiagnostics } from "./diagnostic.js";
import { type Document, placeOfFile } from "./document.js";
import { Graph, type GraphOptions } from "./graph.js";
import { MAX_DOCUMENT_SIZE, MIB } from "./limits.js";
import { type Linked, type LinkOptions, link } from "./link.js";
import { namesPerFolder } from "./outputs.js";
import { endOf, type Part } from "./part.js";
import { Parts } from "./parts.js";
import { findStages, type Stage, type StageOptions } from "./stages/stages.js";
import { Timeline } from "./stages/timeline.js";
import type { Dialect, Reading } from "./syntax.js";
import { EXTENSIONS_IN_WORDS, syntaxOf } from "./syntaxes.js";

/** Everything that is known of a set of documents, at one stage, before anything is expanded. */
export interface Program extends Linked {
  /** They have the parts of all stages. */
  readonly readings: readonly Reading[];
  /** With the parts of all stages, and the same ids as `graph`. It is for looking up names, and must not be expanded. */
  readonly fullGraph: Graph;
  readonly stages: readonly Stage[];
  /** These two are undefined if there are no stages. */
  readonly stage: Stage | undefined;
  readonly timeline: Timeline | undefined;
  /** The program at another stage, with only that stage's diagnostics. */
  at(stage: Stage | undefined): Program;
  /** The program with new texts for some of its documents. */
  withDocuments(documents: readonly Document[]): Program;
}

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
  const reading = syntax.read(document, dialect);
  return { ...reading, diagnostics: [...reading.diagnostics, ...conflictWarnings(reading, syntax)] };
}

export interface ProgramOptions extends Pick<GraphOptions, "namespaceOf">, LinkOptions {
  readonly stages?: StageOptions | undefined;
  /** How an edited document is read again, if not by its syntax. */
  readonly read?: (document: Document) => Reading;
}

/** Which chunks are files is known only once references are resolved, so telling those apart may take a second graph. */
function buildGraph(
  readings: readonly Reading[],
  options: ProgramOptions,
): { graph: Graph; graphOptions: GraphOptions } {
  const graph = new Graph(readings, options);
  const { baseOf: folderOf } = options;
  const names = folderOf && namesPerFolder(graph.roots(), folderOf);
  if (!folderOf || !names?.size) return { graph, graphOptions: options };
  const graphOptions = { ...options, perFolder: { names, folderOf } };
  return { graph: new Graph(readings, graphOptions), graphOptions };
}

/** The last stage's diagnostics, and those that only earlier stages have, each with the first stage that has it. */
function ofAllStages(last: Program, earlier: readonly Program[]): Diagnostic[] {
  const labelled = earlier.map(({ stage, diagnostics }) => diagnostics.map((one) => ({ ...one, stage: stage?.name })));
  return sortDiagnostics(firstOfEach([last.diagnostics, ...labelled]));
}

/** With stages, it is the program of the last one, and it has the diagnostics of all. */
export function buildProgram(all: readonly Reading[], options: ProgramOptions = {}, stageIndex?: number): Program {
  const { readings, stages: written, diagnostics: ofStages } = findStages(all, options.stages);
  const stages = written.slice(0, written.findIndex(({ name }) => name === options.stages?.last) + 1 || undefined);
  const { graph: fullGraph, graphOptions } = buildGraph(readings, options);
  const timeline = stages.length > 0 ? new Timeline(fullGraph, written, options.baseOf) : undefined;
  const given = [...readings.flatMap(({ diagnostics }) => diagnostics), ...ofStages, ...(timeline?.diagnostics ?? [])];
  const programs = new Map<Stage | undefined, Program>();

  function withDocuments(program: Program, documents: readonly Document[], index: number | undefined): Program {
    const byPath = new Map(documents.map((document) => [document.path, document]));
    const dialect = options.dialect === "notangle" ? undefined : options.dialect;
    const readAgain = (reading: Reading): Reading => {
      const document = byPath.get(reading.document.path);
      return document ? (options.read ?? readDocument)(document, dialect) : reading;
    };
    return documents.length === 0 ? program : buildProgram(readings.map(readAgain), options, index);
  }

  function at(index = stages.length - 1): Program {
    const stage = stages[index];
    const known = programs.get(stage);
    if (known) return known;
    const hasPart = (part: number): boolean => timeline?.hasPart(part, stage as Stage) ?? true;
    const graph = stage ? new Graph(readings, { ...graphOptions, stage: { full: fullGraph, hasPart } }) : fullGraph;
    const program: Program = {
      ...link(graph, given, options, timeline),
      ...{ readings, fullGraph, stages, stage, timeline },
      at: (other) => at(other && Math.min(other.index, stages.length - 1)),
      withDocuments: (documents) => withDocuments(program, documents, index),
    };
    programs.set(stage, program);
    return program;
  }

  if (timeline === undefined || stageIndex !== undefined) return at(stageIndex);
  const last = at();
  const program: Program = {
    ...last,
    diagnostics: ofAllStages(
      last,
      timeline.doubtfulStages.flatMap(({ index }) => (index < stages.length ? at(index) : [])),
    ),
    withDocuments: (documents) => withDocuments(program, documents, undefined),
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
