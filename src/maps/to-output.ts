import path from "node:path";
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Position } from "../../tangle/lines.js";
import { append } from "../platform/lists.js";
import { pathOfUrl } from "../platform/paths.js";
import { compose, type PlainMap } from "./compose.js";
import type { Source } from "./origins.js";

/** What we use of another tool's source map. */
export interface ForeignMap {
  readonly sources: readonly (string | null)[];
  readonly mappings: string;
}

/**
 * Turns a map from compiled code to the documents into one that stops at the output. Of several copies of a chunk, a
 * segment takes the one nearest to the segment before it; all of them lead to the same place in the document.
 * Undefined if the map leads to none of the output's documents.
 */
export function mapToOutput(source: Omit<Source, "kind">, map: ForeignMap, name: string): PlainMap | undefined {
  const copies = new Map<string, Position[]>();
  for (const [line, segments] of compose(source, source.text).lines.entries())
    for (const { column, origin } of segments)
      if (origin) append(copies, `${origin.line}:${origin.column}:${origin.file}`, { line, column });
  const files = map.sources.map((one) => pathOfUrl(one ?? "") ?? path.resolve(path.dirname(source.file), one ?? ""));
  let last: Position | undefined;
  const distance = ({ line, column }: Position): number =>
    Math.abs((line - (last?.line ?? 0)) * 1000 + column - (last?.column ?? 0));
  const lines = decode(map.mappings).map((segments) =>
    segments.map(([generated, index, line, column]): SourceMapSegment => {
      const found = index === undefined ? undefined : copies.get(`${line}:${column}:${files[index]}`);
      if (found === undefined) return [generated];
      last = found.reduce((best, one) => (distance(one) < distance(best) ? one : best));
      return [generated, 0, last.line, last.column];
    }),
  );
  return last && { version: 3, sources: [name], sourcesContent: [source.text], names: [], mappings: encode(lines) };
}
