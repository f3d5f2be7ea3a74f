import { alignLine } from "./align.js";
import type { Document } from "./document.js";
import { Lines } from "./lines.js";
import { MappingsWriter } from "./mappings-writer.js";
import { isScript, mayHoldJsx } from "./script/kind.js";
import { insideTest, scanScript } from "./script/scan.js";

/** A `//#line` or `#line` marker, as any tool may write it. `start` and `end` bound it, less its indentation. */
export interface Marker {
  readonly start: number;
  readonly end: number;
  /** The line that it names, counted from 1. */
  readonly line: number;
  /** Undefined when it names no file: the one named before goes on. */
  readonly path: string | undefined;
}

const MARKER = /^([ \t]*)(?:\/\/[ \t]*)?#[ \t]*line[ \t]+(\d{1,9})(?:[ \t]+"(.*)")?[ \t]*$/gm;

/** Ours are JSON strings. notangle writes a name as it is, backslashes and all. */
function unquoted(path: string): string {
  try {
    return /\\[bfnrt]/.test(path.replaceAll("\\\\", "")) ? path : JSON.parse(`"${path}"`);
  } catch {
    return path;
  }
}

/** The markers of a file. In a script, what only looks like one, in a string or a comment, is left out. */
export function findMarkers(path: string, text: string): Marker[] {
  const matches = [...text.matchAll(MARKER)];
  const isOpaque = insideTest(matches.length > 0 && isScript(path) ? scanScript(text, mayHoldJsx(path)).opaque : []);
  return matches
    .filter((match) => !isOpaque(match.index))
    .map(({ index, 0: all, 1: indent = "", 2: line, 3: named }) => ({
      start: index + indent.length,
      end: index + all.length,
      line: Number(line),
      path: named ? unquoted(named) : undefined,
    }));
}

/** A file that markers name. Without its `document`, columns cannot be recovered. */
export interface MarkedSource {
  /** As the markers spell it. */
  readonly named: string | undefined;
  readonly path: string;
  readonly document: Document | undefined;
}

/**
 * The mappings that a file's markers describe. `open` is asked once for each path that they name,
 * and with undefined if the first marker names none. Lines before the first marker are unmapped.
 */
export function markerMappings(
  text: string,
  markers: readonly Marker[],
  open: (path: string | undefined) => MarkedSource,
): { sources: MarkedSource[]; mappings: Uint8Array } {
  const lines = Lines.ofScript(text);
  const writer = new MappingsWriter();
  const sources: MarkedSource[] = [];
  const indexes = new Map<string | undefined, number>();
  /** Where matching stopped in a source line that a reference has interrupted. */
  const resumeAt = new Map<string, number>();
  let next = 0;
  let path: string | undefined;
  let sourceLine = -1;

  for (let line = 0; line < lines.count; line++) {
    const code = text.slice(lines.start(line), lines.end(line));
    const marker = markers[next];
    if (marker !== undefined && marker.start <= lines.end(line)) {
      next++;
      path = marker.path ?? path;
      sourceLine = marker.line - 1;
      if (!indexes.has(path)) indexes.set(path, sources.push(open(path)) - 1);
      writer.unmap(0);
    } else if (sourceLine < 0) {
      writer.unmap(0);
    } else {
      const source = indexes.get(path) as number;
      const document = sources[source]?.document;
      const original = document?.text.slice(document.lines.start(sourceLine), document.lines.end(sourceLine));
      const key = `${source}:${sourceLine}`;
      const { columns, resume } = alignLine(code, original ?? "", resumeAt.get(key) ?? 0);
      if (resume > 0) resumeAt.set(key, resume);
      else resumeAt.delete(key);
      for (const [generated, column] of columns) writer.map(generated, source, sourceLine, column);
      if (!/[\u2028\u2029]/.test(text[lines.end(line)] ?? "")) sourceLine++;
    }
    writer.endLine();
  }
  return { sources, mappings: writer.finish() };
}
