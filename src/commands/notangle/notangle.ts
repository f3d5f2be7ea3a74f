import fs from "node:fs";
import { buffer } from "node:stream/consumers";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { Document, type Place, placeOfFile } from "../../../tangle/document.js";
import { MAX_DOCUMENT_SIZE } from "../../../tangle/limits.js";
import { notangle } from "../../../tangle/noweb/notangle.js";
import { documentTooLarge } from "../../../tangle/program.js";
import { asBytes, asText } from "../../platform/bytes.js";
import { reasonOf } from "../../platform/errors.js";
import { readArguments } from "./arguments.js";

export interface NotangleRun {
  readonly output: Buffer;
  readonly diagnostics: readonly Diagnostic[];
  readonly complaints: readonly string[];
  readonly status: number;
}

/** Turns diagnostics about bytes into ones that a person can read, with columns in characters. */
function readable(diagnostics: readonly Diagnostic[]): Diagnostic[] {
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

/** Does what `notangle` does with these arguments, short of printing. */
export async function runNotangle(args: readonly string[]): Promise<NotangleRun> {
  const call = readArguments(args);
  const complaints = call.complaints.map((complaint) => complaint.message);
  const documents: Document[] = [];
  const unread: Diagnostic[] = [];
  for (const file of call.files) {
    const read = await readBytes(file);
    if (read instanceof Document) documents.push(read);
    else unread.push(read);
  }
  if (unread.length > 0) return { output: Buffer.alloc(0), diagnostics: unread, complaints, status: 1 };
  const result = notangle(documents, call);
  return {
    output: Buffer.from(result.text, "latin1"),
    diagnostics: readable(result.diagnostics),
    complaints: [...complaints, ...result.complaints.map(asText)],
    status: result.isRejected ? 1 : Math.max(result.status, ...call.complaints.map((complaint) => complaint.status)),
  };
}
