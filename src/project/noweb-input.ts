// What the stand-ins for noweb's commands read: documents as bytes, and what filters make of them.
import fs from "node:fs";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { Document, type Place, placeOfFile } from "../../tangle/document.js";
import { MAX_DOCUMENT_SIZE } from "../../tangle/limits.js";
import { formatPipeline, type Item, parsePipeline } from "../../tangle/noweb/markup.js";
import { documentTooLarge } from "../../tangle/program.js";
import { asBytes, asText } from "../platform/bytes.js";
import { reasonOf } from "../platform/errors.js";

/** Where packages of noweb put its own filters. */
const FILTER_FOLDERS = ["/usr/lib/noweb", "/usr/local/lib/noweb", "/opt/homebrew/opt/noweb/libexec"];

/** What a stand-in for one of noweb's commands is to print. */
export interface NowebRun {
  readonly output: Buffer;
  readonly diagnostics: readonly Diagnostic[];
  readonly complaints: readonly string[];
  readonly status: number;
}

/** Turns diagnostics about bytes into ones that a person can read, with columns in characters. */
export function readable(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const documents = new Map<Document, Document>();

  function inCharacters({ document: raw, start, end }: Place): Place {
    const document = documents.get(raw) ?? new Document(asText(raw.path) || "(standard input)", asText(raw.text));
    documents.set(raw, document);
    const line = raw.lines.lineAt(start);
    const offsetOf = (offset: number): number =>
      document.lines.start(line) + asText(raw.text.slice(raw.lines.start(line), offset)).length;
    return { document, start: offsetOf(start), end: offsetOf(end) };
  }

  return diagnostics.map(({ message, place, notes = [], suggestion, ...rest }) => ({
    ...rest,
    message: asText(message),
    place: inCharacters(place),
    notes: notes.map((note) => ({ message: asText(note.message), place: inCharacters(note.place) })),
    ...(suggestion && { suggestion: { name: asText(suggestion.name), place: inCharacters(suggestion.place) } }),
  }));
}

async function readBytes(file: string): Promise<Document | Diagnostic> {
  try {
    if (file !== "-" && fs.statSync(file).size > MAX_DOCUMENT_SIZE) return documentTooLarge(file);
    const bytes = file === "-" ? await buffer(process.stdin) : fs.readFileSync(file);
    if (bytes.length > MAX_DOCUMENT_SIZE) return documentTooLarge(file);
    return new Document(file === "-" ? "" : asBytes(file), bytes.toString("latin1"));
  } catch (thrown) {
    return error(`cannot read the file: ${reasonOf(thrown)}`, placeOfFile(file));
  }
}

/** `-` is standard input. */
export async function readAllBytes(files: readonly string[]): Promise<{ documents: Document[]; unread: Diagnostic[] }> {
  const documents: Document[] = [];
  const unread: Diagnostic[] = [];
  for (const file of files) {
    const read = await readBytes(file);
    if (read instanceof Document) documents.push(read);
    else unread.push(read);
  }
  return { documents, unread };
}

/** Runs shell commands over a pipeline, each on what the one before gave. A string says why that failed. */
export function filtered(items: readonly Item[], filters: readonly string[]): readonly Item[] | string {
  let current = items;
  for (const filter of filters) {
    const {
      error: failure,
      status,
      signal,
      stdout,
    } = process.getBuiltinModule("node:child_process").spawnSync(filter, {
      shell: true,
      input: Buffer.from(formatPipeline(current), "latin1"),
      stdio: ["pipe", "pipe", "inherit"],
      maxBuffer: Number.POSITIVE_INFINITY,
      env: { ...process.env, PATH: [process.env.PATH, ...FILTER_FOLDERS].join(path.delimiter) },
    });
    if (status !== 0)
      return `the filter ${filter} failed: ${signal ?? (status ? `it exited with ${status}` : failure?.message)}`;
    const parsed = parsePipeline(stdout.toString("latin1"));
    if (typeof parsed === "string") return `the filter ${filter} printed a line that has no keyword: ${asText(parsed)}`;
    const fatal = parsed.find(([keyword]) => keyword === "fatal");
    if (fatal) return `the filter ${filter} failed: ${asText(fatal[1] ?? "")}`;
    current = parsed;
  }
  return current;
}

export function failedRun(diagnostics: readonly Diagnostic[], complaints: readonly string[]): NowebRun {
  return { output: Buffer.alloc(0), diagnostics, complaints, status: 1 };
}
