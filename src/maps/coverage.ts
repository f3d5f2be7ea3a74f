// Coverage is measured on the outputs, as on plain files, and moved to the documents last. Istanbul cannot do that
// with a source map: it drops a range that ends in another file, and credits a range to any that encloses it.

import type { Chunk } from "../../tangle/chunk.js";
import type { Place } from "../../tangle/document.js";
import { Lines, skipBlanks } from "../../tangle/lines.js";
import { rangesInParts } from "../../tangle/mapping/part-ranges.js";
import type { Expansion } from "../../tangle/mapping/spans.js";

/** Lines count from 1. A missing `else` has no line, and the end of a line has no finite column. */
interface Point {
  readonly line?: number | undefined;
  readonly column?: number | null | undefined;
}

interface Location {
  readonly start: Point;
  readonly end: Point;
}

/** One file's coverage, in Istanbul's format. */
export interface FileCoverage {
  readonly path: string;
  readonly statementMap: Record<string, Location>;
  readonly fnMap: Record<string, { name: string; decl: Location; loc: Location; line?: number | undefined }>;
  readonly branchMap: Record<string, { type: string; loc: Location; locations: Location[]; line?: number | undefined }>;
  readonly s: Record<string, number>;
  readonly f: Record<string, number>;
  readonly b: Record<string, number[]>;
}

/** What we use of Istanbul's `CoverageMap`. */
export interface CoverageMap {
  files(): string[];
  fileCoverageFor(file: string): FileCoverage;
  addFileCoverage(coverage: FileCoverage): void;
  filter(keeps: (file: string) => boolean): void;
}

/** An output, with the text that was measured. */
export interface Measured {
  readonly expansion: Expansion;
  readonly roots: readonly Chunk[];
}

function locationOf({ document: { lines }, start, end }: Place): Location {
  const pointAt = (offset: number): Point => {
    const { line, column } = lines.positionAt(offset);
    return { line: line + 1, column };
  };
  return { start: pointAt(start), end: pointAt(end) };
}

function placer({ expansion, roots }: Measured): (location: Location) => Place | undefined {
  const { text } = expansion;
  const lines = Lines.ofScript(text);
  const toPlace = rangesInParts(expansion, roots);
  const offsetOf = ({ line = lines.count, column }: Point): number => {
    const index = Math.min(line, lines.count) - 1;
    return Math.min(lines.start(index) + Math.max(0, column ?? Infinity), lines.end(index));
  };
  return ({ start, end }) => {
    if (!start.line) return undefined;
    const from = skipBlanks(text, offsetOf(start), text.length);
    return toPlace(from, Math.max(from + 1, offsetOf(end)));
  };
}

/**
 * Fills `into` with the coverage of the documents, and of the files that are not outputs. Each statement, branch and
 * function goes to the part that it starts in. Each copy of a chunk counts, so the totals stay as they are.
 */
export function coverageByDocument(
  coverage: CoverageMap,
  into: CoverageMap,
  outputAt: (file: string) => Measured | undefined,
): CoverageMap {
  const files = new Map<string, FileCoverage>();
  const counts = new Map<object, number>();
  const nextKey = (table: object): number => {
    const key = counts.get(table) ?? 0;
    counts.set(table, key + 1);
    return key;
  };

  function move(from: FileCoverage, output: Measured): void {
    const placeOf = placer(output);
    /** What has no place of its own still counts, at the output's header. */
    const firstPlace = (...locations: Location[]): Place =>
      locations.map(placeOf).find(Boolean) ?? (output.roots.at(-1) as Chunk).header;
    /** All the locations of one item have to lie in one file. */
    const beside = (first: Place, location: Location): Location => {
      const place = placeOf(location);
      return location.start.line ? locationOf(place?.document === first.document ? place : first) : location;
    };
    const fileOf = ({ document: { path } }: Place): FileCoverage => {
      const file = files.get(path) ?? { path, statementMap: {}, fnMap: {}, branchMap: {}, s: {}, f: {}, b: {} };
      files.set(path, file);
      return file;
    };

    for (const [id, location] of Object.entries(from.statementMap)) {
      const place = firstPlace(location);
      const { statementMap, s } = fileOf(place);
      const key = nextKey(s);
      statementMap[key] = locationOf(place);
      s[key] = from.s[id] ?? 0;
    }
    for (const [id, { name, decl, loc }] of Object.entries(from.fnMap)) {
      const place = firstPlace(decl, loc);
      const { fnMap, f } = fileOf(place);
      const [key, at] = [nextKey(f), locationOf(place)];
      // lcov tells functions apart by name.
      const unique = name.replace(/^\(anonymous_\d+\)$/, `(anonymous_${key})`);
      fnMap[key] = { name: unique, decl: at, loc: beside(place, loc), line: at.start.line };
      f[key] = from.f[id] ?? 0;
    }
    for (const [id, { type, loc, locations }] of Object.entries(from.branchMap)) {
      const place = firstPlace(loc, ...locations);
      const { branchMap, b } = fileOf(place);
      const [key, at] = [nextKey(b), locationOf(place)];
      branchMap[key] = { type, loc: at, locations: locations.map((one) => beside(place, one)), line: at.start.line };
      b[key] = from.b[id] ?? [];
    }
  }

  for (const file of coverage.files()) {
    const output = outputAt(file);
    if (output) move(coverage.fileCoverageFor(file), output);
    else into.addFileCoverage(coverage.fileCoverageFor(file));
  }
  for (const file of files.values()) into.addFileCoverage(file);
  return into;
}
