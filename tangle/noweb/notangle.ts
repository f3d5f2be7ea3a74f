import { type Diagnostic, error, warning } from "../diagnostic.js";
import { Document, type Place, placeOfFile, placeOfLine } from "../document.js";
import { type Directives, expand } from "../expand.js";
import { Graph } from "../graph.js";
import { undefinedReporter } from "../link.js";
import { Survey } from "../survey.js";
import type { Item } from "./markup.js";
import { readNoweb } from "./read.js";
import { type Origin, unmarkup } from "./unmarkup.js";

/** All strings, here and in the documents, hold one byte a character, so that widths count bytes. */
export interface NotangleOptions {
  readonly roots: readonly string[];
  /** The format of `-L`. */
  readonly lineFormat: string | undefined;
  /** K of `-tK`: tabs are kept, with stops every K columns. Without it they become spaces. */
  readonly tabStop: number | undefined;
}

export interface NotangleResult {
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Complaints about the options. */
  readonly complaints: readonly string[];
  /** notangle's own: 1 for bad prose or a warning, 2 for an error, 3 for a missing root. */
  readonly status: number;
  /** The prose has an error, so nothing was tangled, and no other status counts. */
  readonly isRejected?: boolean;
}

const DEFAULT_TAB_STOP = 8;

function columnAfter(character: string | undefined, column: number, tabStop: number): number {
  return character === "\t" && tabStop > 0 ? column + tabStop - (column % tabStop) : column + 1;
}

export function withoutTabs(document: Document, tabStop = DEFAULT_TAB_STOP): Document {
  let lineStart = 0;
  let added = 0;
  const text = document.text.replace(/[\t\n]/g, (character, offset: number) => {
    if (character === "\n") {
      lineStart = offset + 1;
      added = 0;
      return character;
    }
    const column = offset - lineStart + added;
    const width = columnAfter(character, column, tabStop) - column;
    added += width - 1;
    return " ".repeat(width);
  });
  return new Document(document.path, text);
}

/** The place in `original` of a place in its copy without tabs. */
function withTabs(place: Place, original: Document): Place {
  const offsetOf = (offset: number): number => {
    const { line, column } = place.document.lines.positionAt(offset);
    let at = original.lines.start(line);
    for (let reached = 0; reached < column; at++) reached = columnAfter(original.text[at], reached, DEFAULT_TAB_STOP);
    return at;
  };
  return { document: original, start: offsetOf(place.start), end: offsetOf(place.end) };
}

function padding(indent: string, tabStop: number): string {
  let width = 0;
  for (const character of indent) width = columnAfter(character, width, tabStop);
  return tabStop > 1 ? "\t".repeat(Math.floor(width / tabStop)) + " ".repeat(width % tabStop) : " ".repeat(width);
}

function lineDirectives(
  format: string,
  tabStop: number,
  complaints: Set<string>,
  origins?: readonly Origin[],
): Directives {
  let expectedSource: Document | string | undefined;
  let expectedLine = 0;
  const spell = (path: string, line: number): string =>
    format.replace(/%([+-]\dL|.?)/gs, (sequence, code: string) => {
      if (code.endsWith("L")) return String(line + Number(code.slice(0, -1)));
      const value = { F: path, N: "\n", "%": "%" }[code];
      if (value === undefined) complaints.add(`bad format sequence ${sequence} in -L${format}`);
      return value ?? "";
    });
  return {
    before(document, offset, column, isFirst) {
      const own = document.lines.lineAt(offset);
      const { path, line } = origins?.[own] ?? { path: document.path, line: own + 1 };
      const source = origins ? path : document;
      if (source === expectedSource && line === expectedLine) return "";
      expectedSource = source;
      expectedLine = line;
      return (column === "" ? "" : "\n") + spell(path, line) + (isFirst ? "" : padding(column, tabStop));
    },
    newline() {
      expectedLine++;
    },
  };
}

function tangleRoots(
  documents: readonly Document[],
  { roots, lineFormat, tabStop }: NotangleOptions,
  origins?: readonly Origin[],
): NotangleResult {
  const readings = documents.map((document) => readNoweb(document, true));
  const inProse = readings.flatMap((reading) => reading.diagnostics);
  if (inProse.length > 0) return { text: "", diagnostics: inProse, complaints: [], status: 1, isRejected: true };

  const graph = new Graph(readings, { dialect: "notangle" });
  const missing = roots.findIndex((name) => graph.named(name).length === 0);
  const chunks = (missing === -1 ? roots : roots.slice(0, missing)).flatMap((name) => graph.named(name));
  const survey = new Survey(graph);
  for (const chunk of chunks) survey.visit(chunk);
  const overLimits = survey.checkLimits(chunks);

  const complaints = new Set<string>();
  const layout = {
    restyle: tabStop === undefined ? undefined : (indent: string) => padding(indent, tabStop),
    directives: lineFormat === undefined ? undefined : lineDirectives(lineFormat, tabStop ?? 0, complaints, origins),
  };
  const text = overLimits.length > 0 ? "" : chunks.map((chunk) => expand(chunk, layout).text).join("");

  const warnings = readings
    .flatMap((reading) => [...reading.parts].filter((part) => part.name.endsWith("...")))
    .map((part) => warning(`<<${part.name}>> ends in dots, but noweb does not complete names`, part));
  const errors = [
    ...survey.undefinedReferences.map(undefinedReporter(graph)),
    ...[...survey.cycles, ...overLimits].map((one) => one.diagnostic),
  ];
  let status = errors.length + complaints.size > 0 ? 2 : Math.min(1, warnings.length);
  if (missing !== -1) {
    const fix = "choose a chunk with -Rname; run litmap roots to list the top-level chunks";
    errors.push(
      error(`the root chunk <<${roots[missing]}>> is not defined`, placeOfFile(documents[0]?.path ?? ""), { fix }),
    );
    status = 3;
  }
  return { text, diagnostics: [...warnings, ...errors], complaints: [...complaints], status };
}

/** What noweb's `notangle` prints, by the same reader, graph and expander as everything else. */
export function notangle(documents: readonly Document[], options: NotangleOptions): NotangleResult {
  if (options.tabStop !== undefined) return tangleRoots(documents, options);
  const originals = new Map(
    documents.map((document) => [document.text.includes("\t") ? withoutTabs(document) : document, document]),
  );
  const result = tangleRoots([...originals.keys()], options);
  const restore = (place: Place): Place => {
    const original = originals.get(place.document);
    return original === undefined || original === place.document ? place : withTabs(place, original);
  };
  return { ...result, diagnostics: result.diagnostics.map((found) => ({ ...found, place: restore(found.place) })) };
}

/** The same, for what filters have made of the documents' pipeline. */
export function notanglePipeline(
  items: readonly Item[],
  documents: readonly Document[],
  options: NotangleOptions,
): NotangleResult {
  const { document: code, origins, unspelled } = unmarkup(items);
  /** The place of some text in the line that it came from, or all of that line if a filter has changed it. */
  const placeOf = ({ path, line }: Origin, text: string): Place => {
    const document = documents.find((one) => one.path === path);
    if (document === undefined || line < 1 || line > document.lines.count) return placeOfFile(path);
    const whole = placeOfLine(document, line - 1);
    const column = text === "" ? -1 : document.text.slice(whole.start, whole.end).indexOf(text);
    return column === -1 ? whole : { document, start: whole.start + column, end: whole.start + column + text.length };
  };
  if (unspelled) {
    const refusal = error(
      "a filter turned this line into code that cannot be written in noweb syntax",
      placeOf(unspelled, ""),
    );
    return { text: "", diagnostics: [refusal], complaints: [], status: 2 };
  }
  const restored = <Placed extends { readonly place: Place }>(found: Placed): Placed => {
    const { document, start, end } = found.place;
    const origin = document === code ? origins[code.lines.lineAt(start)] : undefined;
    return origin ? { ...found, place: placeOf(origin, code.text.slice(start, end)) } : found;
  };
  const result = tangleRoots([code], options, origins);
  const diagnostics = result.diagnostics.map(({ notes, suggestion, ...rest }) =>
    restored({ ...rest, notes: notes?.map(restored), suggestion: suggestion && restored(suggestion) }),
  );
  return { ...result, diagnostics };
}
