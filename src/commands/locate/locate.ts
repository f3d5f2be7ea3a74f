import { error } from "../../../tangle/diagnostic.js";
import { type Document, type Place, placeOfFile, placeOfLine } from "../../../tangle/document.js";
import { Lines, skipBlanks } from "../../../tangle/lines.js";
import { toOutput } from "../../../tangle/mapping/positions.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import type { SourcePosition } from "../../maps/origins.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { isFile, showPath } from "../../platform/paths.js";
import { chosenOutputs, documentIn, type Project } from "../../project/project.js";
import { asOnDisk, inAnyProject, Provenance } from "../../workspace/provenance.js";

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

function refuse(message: string, place: Place): never {
  throw new DiagnosticError([error(message, place)]);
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

function placesInOutputs(provenance: Provenance, project: Project, query: Query): SourcePosition[] {
  const document = documentIn(project, query.file);
  if (document === undefined)
    refuse("the project's configuration does not list this document", placeOfFile(query.file));
  const offsets = offsetsOf(document, document.lines, query);
  const outputs = chosenOutputs({ program: project.program, chosen: new Set([document.path]) }).map((output) => {
    const file = provenance.fileOf(project, output);
    return { file, ...asOnDisk(project, output, file) };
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

function placeInDocument(provenance: Provenance, query: Query): SourcePosition {
  const generated = provenance.of(query.file);
  if (generated === undefined) {
    if (!isFile(query.file)) throw new UsageError(`${showPath(query.file)}: no such file or output`);
    refuse("the file is no output of the project, and has neither a map nor markers", placeOfFile(query.file));
  }
  const { document, lines, faults } = generated;
  if (faults.length > 0 && query.line >= lines.count) throw new DiagnosticError(faults);
  const start = offsetsOf(document, lines, query)[0] as number;
  return (
    generated.originOf(lines.positionAt(start)) ?? refuse("this came from no document", { document, start, end: start })
  );
}

/** From a document to every place in the outputs, or from an output to the one place in a document. */
export function locate(query: Query): SourcePosition[] {
  const provenance = new Provenance({ outDir: query.outDir });
  if (!isDocument(query.file)) return [placeInDocument(provenance, query)];
  if (!isFile(query.file)) throw new UsageError(`${showPath(query.file)}: no such file`);
  return inAnyProject(provenance.workspace.possibleProjectsOf(query.file), (project) =>
    placesInOutputs(provenance, project, query),
  );
}
