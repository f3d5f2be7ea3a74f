import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TraceMap } from "@jridgewell/trace-mapping";
import type { Document } from "../../tangle/document.js";
import { Lines, type Position } from "../../tangle/lines.js";
import { toDocument, useAt } from "../../tangle/mapping/positions.js";
import type { Expansion, Use } from "../../tangle/mapping/spans.js";
import { findMarkers, type MarkedSource, type Marker, markerMappings } from "../../tangle/read-markers.js";
import { mayHoldJsx } from "../../tangle/script/kind.js";
import { scanScript } from "../../tangle/script/scan.js";
import { readText } from "../platform/decode.js";
import { readIfPresent } from "../platform/files.js";
import { library } from "../platform/libraries.js";
import { currentFolder, isFile, pathOfUrl, upwardFrom } from "../platform/paths.js";

/** A position in a file that people wrote. `file` is absolute, or a URL if a foreign map names no file. */
export interface SourcePosition extends Position {
  readonly file: string;
  /** The file's text, if it is at hand. */
  readonly document?: Document;
  /** Which copy of a chunk this is, where that is known. */
  readonly use?: Use | undefined;
}

/** Where a position in generated text came from. Undefined if from nowhere. */
export type Origins = (position: Position) => SourcePosition | undefined;

/** The text of a module before it is compiled. */
export interface Source {
  readonly file: string;
  readonly text: string;
  /** Undefined for a plain file, which is its own origin. */
  readonly origins: Origins | undefined;
  /** How the origins are known. */
  readonly kind: "output" | "map" | "markers" | "plain";
}

export function originsOfExpansion({ text, spans, anchors = [] }: Expansion): Origins {
  const lines = Lines.ofScript(text);
  return (position) => {
    const offset = lines.offsetAt(position);
    if (offset === undefined) return undefined;
    const origin =
      toDocument(spans, offset) ?? anchors.find(({ start, end }) => start <= offset && offset < end)?.origin;
    if (origin === undefined) return undefined;
    const { line, column } = origin.document.lines.positionAt(origin.offset);
    return { file: origin.document.path, document: origin.document, line, column, use: useAt(spans, offset) };
  };
}

/** The path of a map's source, or its URL if it names no file. */
export function fileOfSource(source: string): string {
  return pathOfUrl(source) ?? source;
}

function originsOfMap(traced: TraceMap): Origins {
  const { originalPositionFor } = library("@jridgewell/trace-mapping");
  return ({ line, column }) => {
    const found = originalPositionFor(traced, { line: line + 1, column });
    // A damaged map may name a source that it lacks, or a place before the first.
    if (!found.source || !(found.line > 0 && found.column >= 0)) return undefined;
    return { file: fileOfSource(found.source), line: found.line - 1, column: found.column };
  };
}

/** The URL in a script's last map comment. One inside a string does not count. */
function ownMapUrl(file: string, text: string): string | undefined {
  if (!text.includes("sourceMappingURL=")) return undefined;
  const urls = scanScript(text, mayHoldJsx(file)).comments.map(
    ({ start, end }) => /^\/[/*][#@]\s*sourceMappingURL=([^\s*]+)/.exec(text.slice(start, end))?.[1],
  );
  return urls.findLast((url) => url !== undefined);
}

export interface OwnMap {
  readonly traced: TraceMap;
  readonly origins: Origins;
  /** It is from `litmap tangle`, so each word of the file is a copy of the word that it maps to. */
  readonly isTangled: boolean;
}

/** The map at a URL that a file names. Undefined if it is missing or broken. */
export function mapAt(file: string, named: string): OwnMap | undefined {
  try {
    const base = pathToFileURL(file);
    const inline = /^data:[^,]*;base64,(.*)/.exec(named)?.[1];
    const url = inline === undefined ? new URL(named, base) : base;
    const json = inline === undefined ? readIfPresent(fileURLToPath(url)) : Buffer.from(inline, "base64");
    const map = JSON.parse(String(json));
    const traced = library("@jridgewell/trace-mapping").AnyMap(map, url.href);
    return {
      traced,
      origins: originsOfMap(traced),
      isTangled: map.x_litmap?.output !== undefined && !map.x_litmap_built,
    };
  } catch {
    return undefined;
  }
}

/** The map that a file names. Undefined if it names none, or one that is missing or broken. */
export function ownMapOf(file: string, text: string): OwnMap | undefined {
  const named = ownMapUrl(file, text);
  return named === undefined ? undefined : mapAt(file, named);
}

/** Our markers name a document from the file's folder. notangle's name it from wherever that was run. */
function openMarked(file: string, named: string | undefined): MarkedSource {
  if (named === undefined) return { named, path: file, document: undefined };
  const folder = path.dirname(file);
  const candidates = [folder, currentFolder(), ...upwardFrom(folder)].map((base) => path.resolve(base, named));
  const found = candidates.find(isFile);
  return {
    named,
    path: found ?? (candidates[0] as string),
    document: found === undefined ? undefined : readText(found).document,
  };
}

export function mappingsOfMarkers(
  file: string,
  text: string,
  markers: readonly Marker[],
): ReturnType<typeof markerMappings> {
  return markerMappings(text, markers, (named) => openMarked(file, named));
}

/** By a file's `//#line` markers. Undefined if it has none. */
export function originsOfMarkers(file: string, text: string): Origins | undefined {
  const markers = findMarkers(file, text);
  if (markers.length === 0) return undefined;
  const { sources, mappings } = mappingsOfMarkers(file, text, markers);
  const urls = sources.map((source) => pathToFileURL(source.path).href);
  const { TraceMap } = library("@jridgewell/trace-mapping");
  return originsOfMap(
    new TraceMap({ version: 3, sources: urls, names: [], mappings: Buffer.from(mappings).toString() }),
  );
}
