import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { Document, formatOf, type Place, placeOfFile, placeOfLine } from "../../tangle/document.js";
import { Lines, skipBlanks } from "../../tangle/lines.js";
import type { Output } from "../../tangle/model.js";
import { type Expansion, toOutput } from "../../tangle/spans.js";
import { readText } from "../project/decode.js";
import { FaultError, UsageError } from "../project/errors.js";
import { splitMapComment } from "../project/map-file.js";
import {
  type Origins,
  originsOfExpansion,
  originsOfMarkers,
  ownMapOf,
  type SourcePosition,
} from "../project/origins.js";
import { isFile, showPath } from "../project/paths.js";
import { chosenOutputs, openProject, type Project, rootOf } from "../project/project.js";
import { render } from "../project/render.js";

export interface Query {
  /** Canonical. */
  readonly file: string;
  /** From 0. */
  readonly line: number;
  /** From 0. By default, the line's first code. */
  readonly column: number | undefined;
  /** Where the outputs were written, if not to the root. */
  readonly outDir: string | undefined;
}

const STALE_FIX = "run litmap tangle";

function refuse(message: string, place: Place, fix?: string): never {
  throw new FaultError([error(message, place, fix === undefined ? {} : { fix })]);
}

/** The offsets that a query may mean, best first. */
function offsetsOf(document: Document, lines: Lines, { line, column }: Query): number[] {
  const offset = lines.offsetAt({ line, column: column ?? 0 });
  if (offset === undefined) {
    const missing =
      line < lines.count ? `line ${line + 1} has no column ${(column ?? 0) + 1}` : `there is no line ${line + 1}`;
    refuse(missing, placeOfFile(document.path));
  }
  if (column !== undefined) return [offset];
  const first = skipBlanks(document.text, offset, lines.end(line));
  return [
    first,
    ...Array.from(document.text.slice(first + 1, lines.end(line)).matchAll(/\S/g), ({ index }) => first + 1 + index),
  ];
}

/** An output in the form that its file has: with markers or without. Undefined if the file is stale or edited. */
function asOnDisk(project: Project, output: Output, file: string): Expansion | undefined {
  const errors = project.errorsOf(output.chunk);
  if (errors.length > 0) throw new FaultError(errors);
  const rendering = render(output.chunk, file, true);
  const marked = rendering.expansion();
  const text = isFile(file) ? readText(file).document?.text : marked.text;
  const matches = (expansion: Expansion): boolean =>
    text === expansion.text || splitMapComment(text ?? "")?.code === expansion.text;
  return [marked, rendering.bare].find(matches);
}

/**
 * Without a list of documents, an output may have been tangled from the whole project or from some documents
 * alone. Tries both, and gives the first's faults if neither serves.
 */
function inEitherProject<T>(
  root: string,
  documents: (whole: Project) => string[],
  attempt: (project: Project) => T,
): T {
  const whole = openProject({ root, named: [] });
  try {
    return attempt(whole);
  } catch (first) {
    if (!(first instanceof FaultError) || whole.settings.documents) throw first;
    try {
      return attempt(openProject({ root, named: documents(whole) }));
    } catch (second) {
      throw second instanceof FaultError ? first : second;
    }
  }
}

function placesInOutputs(project: Project, query: Query): SourcePosition[] {
  const document = project.program.readings.find((reading) => reading.document.path === query.file)?.document;
  if (document === undefined)
    refuse("the project's configuration does not list this document", placeOfFile(query.file));
  const offsets = offsetsOf(document, document.lines, query);
  const outputs = chosenOutputs({ ...project, chosen: new Set([query.file]) }).map((output) => {
    const file = path.join(query.outDir ?? project.root, output.path);
    return {
      file,
      ...(asOnDisk(project, output, file) ?? refuse(`${showPath(file)} is out of date`, output.place, STALE_FIX)),
    };
  });
  for (const offset of offsets) {
    const found = outputs.flatMap(({ file, text, spans }) => {
      const copies = toOutput(spans, { document, offset });
      const lines = Lines.ofScript(copies.length > 0 ? text : "");
      return copies.map((copy) => ({ file, ...lines.positionAt(copy) }));
    });
    if (found.length > 0) return found;
  }
  const start = offsets[0] as number;
  const end = query.column === undefined ? placeOfLine(document, query.line).end : start;
  return refuse("this is copied to no output: it is prose, a header, a reference or unused code", {
    document,
    start,
    end,
  });
}

function outputAt(project: Project, { file, outDir }: Query): Output | undefined {
  return project.program.outputs.find((output) => path.join(outDir ?? project.root, output.path) === file);
}

function originOf(document: Document, origins: Origins, query: Query): SourcePosition {
  const lines = Lines.ofScript(document.text);
  const start = offsetsOf(document, lines, query)[0] as number;
  return origins(lines.positionAt(start)) ?? refuse("this came from no document", { document, start, end: start });
}

function placeByProject(project: Project, query: Query): SourcePosition | undefined {
  const output = outputAt(project, query);
  if (output === undefined) return undefined;
  const expansion =
    asOnDisk(project, output, query.file) ?? refuse(`${showPath(query.file)} is out of date`, output.place, STALE_FIX);
  const document = (isFile(query.file) && readText(query.file).document) || new Document(query.file, expansion.text);
  return originOf(document, originsOfExpansion(expansion), query);
}

/** The text from a position to the end of its word. */
function wordAt(
  document: Document | undefined,
  lines: Lines | undefined,
  { line, column }: SourcePosition | Query,
): string | undefined {
  return (
    document && lines && /[\w$]+|\S/.exec(document.text.slice(lines.start(line) + (column ?? 0), lines.end(line)))?.[0]
  );
}

/** By the file's own map or markers. `isCurrent` says that the document still has that word there. */
function placeByFile(query: Query): { place: SourcePosition; isCurrent: boolean } | undefined {
  const { document } = readText(query.file);
  if (document === undefined) return undefined;
  const map = ownMapOf(query.file, document.text);
  const origins = map?.origins ?? originsOfMarkers(query.file, document.text);
  if (origins === undefined) return undefined;
  const place = originOf(document, origins, query);
  const source = readText(place.file).document;
  const word = wordAt(document, Lines.ofScript(document.text), query);
  const isCurrent = word === undefined || !!wordAt(source, source?.lines, place)?.endsWith(word);
  if (map?.isTangled && !isCurrent)
    refuse(`${showPath(query.file)} is out of date`, placeOfFile(query.file), STALE_FIX);
  return { place, isCurrent: isCurrent && word !== undefined };
}

function placeInDocument(query: Query): SourcePosition {
  const definers = (whole: Project): string[] =>
    outputAt(whole, query)?.chunk.parts.map((part) => part.document.path) ?? [];
  let place: SourcePosition | undefined;
  try {
    place = inEitherProject(rootOf(query.file), definers, (project) => placeByProject(project, query));
  } catch (thrown) {
    const own = thrown instanceof FaultError ? placeByFile(query) : undefined;
    if (!own?.isCurrent) throw thrown;
    return own.place;
  }
  place ??= placeByFile(query)?.place;
  if (place) return place;
  if (!isFile(query.file)) throw new UsageError(`${showPath(query.file)}: no such file or output`);
  return refuse("the file is no output of the project, and has neither a map nor markers", placeOfFile(query.file));
}

/** From a document to every place in the outputs, or from an output to the one place in a document. */
export function locate(query: Query): SourcePosition[] {
  if (formatOf(query.file) === undefined) return [placeInDocument(query)];
  if (!isFile(query.file)) throw new UsageError(`${showPath(query.file)}: no such file`);
  return inEitherProject(
    rootOf(query.file),
    () => [query.file],
    (project) => placesInOutputs(project, query),
  );
}
