import type { Debugger } from "node:inspector";
import { Document, type Place } from "../../../tangle/document.js";
import type { Position } from "../../../tangle/lines.js";
import { fileOfSource, mapAt, type OwnMap } from "../../maps/origins.js";
import { readText } from "../../platform/decode.js";
import { COPY_COLUMN } from "../../platform/inspector.js";
import { isForeign } from "../../platform/installation.js";
import { library } from "../../platform/libraries.js";
import { append } from "../../platform/lists.js";
import { pathOfUrl } from "../../platform/paths.js";

/** A line that people wrote, counted from 0. */
export interface Line {
  readonly file: string;
  readonly line: number;
}

function keyOf({ file, line }: Line): string {
  return `${line} ${file}`;
}

/** A script that V8 has compiled, and the way between it and what people wrote. */
export class Script {
  readonly id: string;
  readonly url: string;
  readonly isModule: boolean;
  /** Undefined for the code of Node, of packages and of litmap, which is never shown. */
  readonly file: string | undefined;
  readonly #map: OwnMap | undefined;
  readonly #documents = new Map<string, Document | undefined>();
  #copies: Map<string, Position[]> | undefined;

  constructor({ scriptId, url, isModule = false, sourceMapURL }: Debugger.ScriptParsedEventDataType) {
    const file = pathOfUrl(url);
    this.id = scriptId;
    this.url = url;
    this.isModule = isModule;
    this.file = file === undefined || isForeign(file) ? undefined : file;
    this.#map = this.file && sourceMapURL ? mapAt(this.file, sourceMapURL) : undefined;
  }

  get hasMap(): boolean {
    return this.#map !== undefined;
  }

  /** Undefined for code that nobody wrote. */
  sourcePlaceOf({
    lineNumber: line,
    columnNumber: column = 0,
  }: Omit<Debugger.Location, "scriptId">): Place | undefined {
    if (this.file === undefined) return undefined;
    const origin = this.#map ? this.#map.origins({ line, column }) : { file: this.file, line, column };
    const document = origin && this.#documentOf(origin.file);
    const start = origin && document?.lines.offsetAt(origin);
    return document && start !== undefined ? { document, start, end: start } : undefined;
  }

  /** Where each copy of a line starts in this script. Empty if the line gave it no code. */
  copiesOf(line: Line): readonly Position[] {
    this.#copies ??= this.#readCopies();
    return this.#copies.get(keyOf(line)) ?? [];
  }

  #readCopies(): Map<string, Position[]> {
    const copies = new Map<string, Position[]>();
    if (this.#map === undefined) return copies;
    const { traced } = this.#map;
    const files = traced.resolvedSources.map(fileOfSource);
    for (const [line, segments] of library("@jridgewell/trace-mapping").decodedMappings(traced).entries()) {
      for (const [column, source = 0, originalLine = 0, originalColumn = 0] of segments) {
        if (originalColumn < COPY_COLUMN) continue;
        const key = keyOf({ file: files[source] as string, line: originalLine });
        append(copies, key, { line, column });
      }
    }
    return copies;
  }

  /** The text in the map comes first: the file may have been edited since it was loaded. */
  #documentOf(file: string): Document | undefined {
    if (!this.#documents.has(file)) {
      const traced = this.#map?.traced;
      const text = traced?.sourcesContent?.[traced.resolvedSources.map(fileOfSource).indexOf(file)];
      this.#documents.set(file, text ? new Document(file, text) : readText(file).document);
    }
    return this.#documents.get(file);
  }
}
