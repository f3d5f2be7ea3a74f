import { pathToFileURL } from "node:url";
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { TOKEN } from "../../tangle/characters.js";
import { firstIndex } from "../../tangle/diff/sequences.js";
import { Document } from "../../tangle/document.js";
import { Lines, type Position } from "../../tangle/lines.js";
import { MappingsWriter } from "../../tangle/mappings-writer.js";
import { isScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { insideTest, scanScript } from "../../tangle/script/scan.js";
import type { MapData } from "../../tangle/source-map.js";
import type { Source, SourcePosition } from "./origins.js";

/** Code, and the origin of each segment of each of its lines. A segment without one came from nowhere. */
export interface Mapped {
  readonly code: string;
  readonly lines: readonly (readonly { readonly column: number; readonly origin: SourcePosition | undefined }[])[];
}

/** For each line of the code: its columns, each with a line and a column in the source if it has them. */
type Segments = readonly (readonly (readonly number[])[])[];

/** Each word and punctuation mark outside comments, mapped to itself. */
function identitySegments({ file, text }: Omit<Source, "kind">, lines: Lines): Segments {
  const isComment = insideTest(isScript(file) ? scanScript(text, mayHoldJsx(file)).comments : []);
  const segments: number[][][] = Array.from({ length: lines.count }, () => []);
  for (const { index } of text.matchAll(TOKEN)) {
    const { line, column } = lines.positionAt(index);
    if (!isComment(index)) segments[line]?.push([column, 0, line, column]);
  }
  return segments;
}

/** In CommonJS, a call of an import becomes `(0, a.f)(x)`, which V8 places after `f`. It was written at `f`. */
function calleeOf(text: string, lines: Lines, position: Position): Position {
  const offset = lines.offsetAt(position) ?? 0;
  const name =
    text[offset] === "(" ? /[$\p{ID_Continue}]+$/u.exec(text.slice(Math.max(0, offset - 200), offset)) : null;
  return name ? lines.positionAt(offset - name[0].length) : position;
}

/** TypeScript maps where a statement ends. The blank there may belong to an outer chunk, so take the statement's last mark. */
function writtenAt(text: string, lines: Lines, { line, column }: Position): Position {
  const offset = lines.start(line) + column;
  const isEnd = column > 0 && /^\S(?!\S)/.test(text.slice(offset - 1, offset + 1));
  return { line, column: isEnd ? column - 1 : column };
}

/**
 * Node follows one map and never a chain, so a transpiler's mappings are joined to the source's origins here.
 * Without `mappings`, the code is the source's own text.
 */
export function compose(source: Omit<Source, "kind">, code: string, mappings?: string): Mapped {
  const { file, text } = source;
  const document = new Document(file, text);
  const origins = source.origins ?? (({ line, column }) => ({ file, document, line, column }));
  const codeLines = Lines.ofScript(code);
  const segments = mappings === undefined ? identitySegments(source, codeLines) : decode(mappings);
  const sourceLines = mappings === undefined ? codeLines : Lines.ofScript(text);
  const lines = Array.from({ length: codeLines.count }, (_, codeLine) =>
    (segments[codeLine] ?? []).map(([generated = 0, , line, column = 0]) => {
      if (line === undefined) return { column: generated, origin: undefined };
      const meant = code.startsWith(")(", codeLines.start(codeLine) + generated) ? calleeOf : writtenAt;
      return { column: generated, origin: origins(meant(text, sourceLines, { line, column })) };
    }),
  );
  return { code, lines };
}

/** The map of some code, with file URLs for sources. `documents` has each source's text, where that is at hand. */
export function encodeMap({ code, lines }: Mapped): MapData & { files: string[]; documents: (Document | undefined)[] } {
  const writer = new MappingsWriter(code.length);
  const indexes = new Map<string, number>();
  const documents: (Document | undefined)[] = [];
  for (const segments of lines) {
    if (segments.length === 0) writer.unmap(0);
    for (const { column, origin } of segments) {
      if (origin && !indexes.has(origin.file)) indexes.set(origin.file, documents.push(origin.document) - 1);
      if (origin) writer.map(column, indexes.get(origin.file) as number, origin.line, origin.column);
      else writer.unmap(column);
    }
    writer.endLine();
  }
  const files = [...indexes.keys()];
  const sources = files.map((source) => (/^\w{2,}:/.test(source) ? source : pathToFileURL(source).href));
  return { sources, files, documents, mappings: writer.finish() };
}

/** A source map as other tools' plugins take it: with paths for sources, and with the documents' text. */
export interface PlainMap {
  readonly version: 3;
  readonly sources: string[];
  readonly sourcesContent: (string | null)[];
  readonly names: string[];
  readonly mappings: string;
}

export function plainMap(mapped: Mapped): PlainMap {
  const { files, documents, mappings } = encodeMap(mapped);
  const sourcesContent = documents.map((document) => document?.text ?? null);
  return { version: 3, sources: files, sourcesContent, names: [], mappings: Buffer.from(mappings).toString() };
}

/** The mappings from some code straight to a source, given those to an intermediate text and those from there on. */
export function chainMappings(outer: string, inner: string): string {
  const onward = decode(inner);
  const lines = decode(outer).map((segments) =>
    segments.flatMap(([column, , line = -1, at = 0]): SourceMapSegment[] => {
      const candidates = onward[line] ?? [];
      const found =
        candidates[firstIndex(candidates.length, (index) => (candidates[index] as SourceMapSegment)[0] > at) - 1];
      return found && found.length !== 1 ? [[column, found[1], found[2], found[3]]] : [];
    }),
  );
  return encode(lines);
}
