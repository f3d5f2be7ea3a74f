import path from "node:path";
import { type Diagnostic as Found, isError } from "../../../tangle/diagnostic.js";
import { cleanText, Document, type Place } from "../../../tangle/document.js";
import { Lines, type Position } from "../../../tangle/lines.js";
import { toDocument, toOutput } from "../../../tangle/mapping/positions.js";
import type { Output as Claimed } from "../../../tangle/outputs.js";
import { buildProgram, readDocument } from "../../../tangle/program.js";
import { formatDiagnostic } from "../../../tangle/report.js";
import { isScript } from "../../../tangle/script/kind.js";
import { mapJson } from "../../maps/map-file.js";
import { type Rendering, render } from "../../maps/render.js";

/** A document. Its path's extension gives its format; the path is relative to the folder that outputs are relative to. */
export interface Source {
  readonly path: string;
  readonly text: string;
}

export interface TangleOptions {
  /** Whether JavaScript and TypeScript outputs get `//#line` markers. By default they do. */
  readonly markers?: boolean;
  /** Whether chunk names are shared by all documents, which is the default, or kept apart. */
  readonly scope?: "project" | "document";
}

/** Lines and columns count from 1. Columns are in UTF-16 code units. */
export interface Location {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends Location {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** As the command prints it: with the underlined source, related places and the likely fix. */
  readonly formatted: string;
}

export interface Output {
  readonly path: string;
  /** The code. It has no `sourceMappingURL` comment: where the map goes is the caller's choice. */
  readonly text: string;
  /** The source map as JSON, for JavaScript and TypeScript. It is made when it is first read. */
  readonly map: string | undefined;
  /** The permissions that `mode=` asks for. */
  readonly mode: number | undefined;
}

export interface Tangled {
  /** Empty if any diagnostic is an error. */
  readonly outputs: readonly Output[];
  /** Sorted by place. */
  readonly diagnostics: readonly Diagnostic[];
  /** Where a character of an output came from. Undefined if from no document, or if there is no such character. */
  toDocument(location: Location): Location | undefined;
  /** Every place in the outputs that a character of a document was copied to. */
  toOutputs(location: Location): Location[];
}

function locationOf(path: string, { line, column }: Position): Location {
  return { path, line: line + 1, column: column + 1 };
}

function locationOfPlace({ document, start }: Pick<Place, "document" | "start">): Location {
  return locationOf(document.path, document.lines.positionAt(start));
}

function offsetOf(lines: Lines, { line, column }: Location): number | undefined {
  return lines.offsetAt({ line: line - 1, column: column - 1 });
}

function publicDiagnostic(found: Found): Diagnostic {
  const formatted = formatDiagnostic(found, { showPath: (file) => file, colour: false });
  return { ...locationOfPlace(found.place), severity: found.severity, message: found.message, formatted };
}

function publicOutput({ path: file, mode }: Claimed, text: string, rendering: Rendering): Output {
  let map: string | undefined;
  return {
    path: file,
    text,
    get map() {
      if (isScript(file)) map ??= mapJson(file, rendering.map()).toString();
      return map;
    },
    mode,
  };
}

/** Tangles documents in memory, in the order given. It touches no file, and errors come back as diagnostics. */
export function tangle(sources: readonly Source[], { markers = true, scope = "project" }: TangleOptions = {}): Tangled {
  const documents = sources.map((source) => new Document(source.path, cleanText(source.text)));
  const namespaceOf = scope === "document" ? (document: Document) => document.path : undefined;
  const program = buildProgram(
    documents.map((document) => readDocument(document)),
    { namespaceOf },
  );
  const rendered = (program.diagnostics.some(isError) ? [] : program.outputs).map((output) => {
    const rendering = render(output.chunk, output.path, markers);
    const code = rendering.expansion();
    let lines: Lines | undefined;
    return { output, rendering, code, linesOf: (): Lines => (lines ??= Lines.ofScript(code.text)) };
  });
  const isSamePath = (a: string, b: string): boolean => path.normalize(a) === path.normalize(b);

  return {
    outputs: rendered.map(({ output, code, rendering }) => publicOutput(output, code.text, rendering)),
    diagnostics: program.diagnostics.map(publicDiagnostic),
    toDocument(location) {
      const found = rendered.find(({ output }) => isSamePath(output.path, location.path));
      const offset = found && offsetOf(found.linesOf(), location);
      const origin = found && offset !== undefined ? toDocument(found.code.spans, offset) : undefined;
      return origin && locationOfPlace({ document: origin.document, start: origin.offset });
    },
    toOutputs(location) {
      const document = documents.find((candidate) => isSamePath(candidate.path, location.path));
      const offset = document && offsetOf(document.lines, location);
      if (document === undefined || offset === undefined) return [];
      return rendered.flatMap(({ output, code, linesOf }) =>
        toOutput(code.spans, { document, offset }).map((copy) => locationOf(output.path, linesOf().positionAt(copy))),
      );
    },
  };
}
