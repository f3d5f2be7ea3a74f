import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Location, Position, Range, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { cleanText, Document, type DocumentEdit, type Place } from "../../../tangle/document.js";
import type { Dialect, Reading } from "../../../tangle/syntax.js";
import { isDocument, syntaxOf } from "../../../tangle/syntaxes.js";
import { readIfPresent } from "../../platform/files.js";
import { append } from "../../platform/lists.js";
import { canonicalPath, pathOfUrl, realPath, upwardFrom, withForwardSlashes } from "../../platform/paths.js";
import { cachingReader, type Reader } from "../../project/readings.js";
import { mayHaveExamples } from "../../workspace/examples/blocks.js";

interface Open {
  readonly uri: string;
  readonly text: string;
  document?: Document;
  readonly readings: Map<Dialect, Reading>;
}

/** Undefined for anything that is not a file. */
export function fileOfUri(uri: string): string | undefined {
  const file = pathOfUrl(uri);
  return file && canonicalPath(file);
}

/** The documents whose text in the editor starts with a byte-order mark, which takes a column there. */
const marked = new WeakSet<Document>();

/** How many more columns the editor has before the text of a line. */
export function marginOf(document: Document, line: number): number {
  return Number(line === 0 && marked.has(document));
}

export function rangeOf({ document, start, end }: Place): Range {
  const positionAt = (offset: number): Position => {
    const { line, column } = document.lines.positionAt(offset);
    return { line, character: column + marginOf(document, line) };
  };
  return { start: positionAt(start), end: positionAt(end) };
}

/** The files as the editor has them, saved or not. */
export class Texts {
  readonly #open = new Map<string, Open>();
  /** The editor's URIs, by canonical paths. */
  readonly #spellings = new Map<string, string>();
  readonly #fromDisk = cachingReader();

  /** A document is read again only once it has changed. */
  readonly read: Reader = (file, dialect) => {
    const open = this.#open.get(file);
    if (open === undefined) return this.#fromDisk(file, dialect);
    const reading =
      open.readings.get(dialect) ?? syntaxOf(file)?.readWhileTyping(this.documentOf(file) as Document, dialect);
    open.readings.set(dialect, reading as Reading);
    return reading as Reading;
  };

  get openDocuments(): string[] {
    return [...this.#open.keys()].filter(isDocument);
  }

  /** By their paths as TypeScript has them. */
  get openScripts(): Map<string, string> {
    const scripts = [...this.#open].filter(([file]) => !isDocument(file));
    return new Map(scripts.map(([file, { text }]) => [withForwardSlashes(file), text]));
  }

  set(file: string, uri: string, text: string): void {
    if (!this.#open.has(file)) this.noteSpelling(uri, file);
    this.#open.set(file, { uri, text, readings: new Map() });
  }

  /** Learns how the editor spells the folders above a file or a folder, as it may have reached them through a link. */
  noteSpelling(uri: string, real: string): void {
    let [spelled, folder] = [uri.replace(/\/$/, ""), real];
    while (path.dirname(folder) !== folder && !this.#spellings.has(folder)) {
      this.#spellings.set(folder, spelled);
      [spelled, folder] = [spelled.slice(0, spelled.lastIndexOf("/")), path.dirname(folder)];
      const above = pathOfUrl(spelled);
      if (above === undefined || realPath(above) !== folder) return;
    }
  }

  close(file: string): void {
    this.#open.delete(file);
  }

  /** Undefined if it is not open. */
  documentOf(file: string): Document | undefined {
    const open = this.#open.get(file);
    if (open) open.document ??= new Document(file, isDocument(file) ? cleanText(open.text) : open.text);
    if (open?.document && isDocument(file) && open.text.startsWith("\ufeff")) marked.add(open.document);
    return open?.document;
  }

  /** Whether a file is a document with chunks, or may have examples, mentions or quotations. */
  hasCode(file: string): boolean {
    if (!isDocument(file)) return false;
    const { parts, document } = this.read(file, [...(this.#open.get(file)?.readings.keys() ?? [])][0]);
    return parts.count > 0 || /\[`|\bsource\s*=/.test(document.text) || mayHaveExamples(file);
  }

  /** As the editor spells the file, or else the nearest folder above it. */
  uriOf(file: string): string {
    const open = this.#open.get(file);
    if (open) return open.uri;
    const { href } = pathToFileURL(file);
    const folder = [...upwardFrom(file)].find((one) => this.#spellings.has(one));
    return folder === undefined ? href : this.#spellings.get(folder) + href.slice(pathToFileURL(folder).href.length);
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.document.path), range: rangeOf(place) };
  }

  /** New lines end as the file's others do. */
  textEditOf(edit: DocumentEdit): TextEdit {
    const file = edit.document.path;
    const hasCrlf = edit.text.includes("\n") && (this.#open.get(file)?.text ?? readIfPresent(file))?.includes("\r\n");
    return { range: rangeOf(edit), newText: hasCrlf ? edit.text.replaceAll("\n", "\r\n") : edit.text };
  }

  workspaceEditOf(edits: readonly DocumentEdit[]): WorkspaceEdit {
    const changes = new Map<string, TextEdit[]>();
    for (const edit of edits) append(changes, this.uriOf(edit.document.path), this.textEditOf(edit));
    return { changes: Object.fromEntries(changes) };
  }
}
