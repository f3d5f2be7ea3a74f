// The one way to change documents, which are the user's only source. A transaction writes all its documents or none,
// and then the outputs that go with them. It can be undone, and finished if it was killed.

import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { type Document, type DocumentEdit, placeOfFile } from "../../tangle/document.js";
import { withEdits } from "../../tangle/mapping/apply.js";
import { decode } from "../platform/decode.js";
import { editBytes } from "../platform/encode.js";
import { DiagnosticError, reasonOf, unlessSystemError } from "../platform/errors.js";
import { readIfPresent, removeLeftovers, replaceFile, writeAtomically, writeTemporary } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { append } from "../platform/lists.js";
import { realPath, relativePath } from "../platform/paths.js";
import type { Projects } from "../workspace/projects.js";
import { commit, logForUndo, type WriteResult } from "./commit.js";
import { updateCopies } from "./copies.js";
import { withLock } from "./lock.js";
import type { Plan } from "./plan.js";
import { fromVersion1, isRecord, type OutputRecord, Records, stateFolder, withHistory } from "./state.js";

/** New content for a document. `before` is undefined for one that is created. */
export interface DocumentWrite {
  readonly file: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer;
}

/** An output whose edit is in the documents, so that later edits are to be told from this code. */
export interface StitchedOutput {
  /** From the root. */
  readonly path: string;
  readonly code: string;
  readonly record: OutputRecord;
}

export interface Transaction {
  readonly root: string;
  readonly writes: readonly DocumentWrite[];
  /** The outputs to write once the documents are written. */
  readonly outputs?: Plan;
  readonly stitched?: readonly StitchedOutput[];
}

/** What a run is about to do. Paths are from the root, `before` is a hash, and `after` is Base64. */
interface Journal {
  readonly version: 1 | 2;
  readonly documents: readonly { readonly path: string; readonly before: string; readonly after: string }[];
  readonly outputs: readonly StitchedOutput[];
}

function journalFile(root: string): string {
  return path.join(stateFolder(root), "stitch.json");
}

function changedError(file: string): DiagnosticError {
  const message = "this document changed while litmap was running, so it was not written";
  return new DiagnosticError([error(message, placeOfFile(file), { fix: "run the command again" })]);
}

function writeOf(document: Document, unsorted: readonly DocumentEdit[]): DocumentWrite {
  const file = realPath(document.path);
  const before = readIfPresent(file) ?? Buffer.alloc(0);
  const place = placeOfFile(document.path);
  if (decode(file, before).document?.text !== document.text) throw changedError(document.path);
  // A rename would get past the file's own mode.
  if ((fs.statSync(file).mode & 0o222) === 0) throw new DiagnosticError([error("this document is read-only", place)]);
  const edits = unsorted.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const [after, wanted] = [editBytes(before, edits), withEdits(document, edits)];
  const text = decode(file, after).document?.text ?? "";
  if (text === wanted.text) return { file, before, after };
  let start = 0;
  while (start < text.length && text[start] === wanted.text[start]) start++;
  const message = "the edited code cannot be saved in this document's encoding";
  throw new DiagnosticError([
    error(message, { document: wanted, start, end: start + 1 }, { fix: "save the document as UTF-8" }),
  ]);
}

/** The bytes that make these edits to the documents' files, in their own encodings. Throws why there are none. */
export function writesOf(edits: readonly DocumentEdit[]): DocumentWrite[] {
  const byDocument = new Map<Document, DocumentEdit[]>();
  for (const edit of edits) append(byDocument, edit.document, edit);
  return Array.from(byDocument, ([document, own]) => writeOf(document, own)).filter(
    ({ before, after }) => !before?.equals(after),
  );
}

function checkUnchanged({ file, before }: DocumentWrite): void {
  const now = readIfPresent(file);
  if (now && before ? !now.equals(before) : now !== before) throw changedError(file);
}

function noteStitched(root: string, outputs: readonly StitchedOutput[]): void {
  if (outputs.length === 0) return;
  const records = new Records(root);
  for (const { path: key, code, record } of outputs)
    records.set(key, { ...record, hashes: withHistory([hashOf(code)], record.hashes), times: [], replaced: [] });
  records.store();
  updateCopies(root, records, new Map(outputs.map(({ code }) => [hashOf(code), [Buffer.from(code)]])));
}

/** Throws if a document has changed since it was read, and then leaves that one alone. */
function writeDocuments({ root, writes, stitched = [] }: Transaction, beforeWriting: () => void): void {
  const temporaries: string[] = [];
  let current = root;
  try {
    new Set(writes.map(({ file }) => path.dirname(file))).forEach(removeLeftovers);
    for (const { file, after } of writes) {
      current = file;
      temporaries.push(writeTemporary(file, [after], undefined, true));
    }
    writes.forEach(checkUnchanged);
    beforeWriting();
    const documents = writes.map(({ file, before, after }) => ({
      path: relativePath(root, file),
      before: hashOf(before ?? ""),
      after: after.toString("base64"),
    }));
    const journal: Journal = { version: 2, documents, outputs: stitched };
    // Without a journal, the next run still has the edits in the outputs.
    unlessSystemError(() => writeAtomically(journalFile(root), [Buffer.from(JSON.stringify(journal))]));
    for (const [index, write] of writes.entries()) {
      current = write.file;
      checkUnchanged(write);
      replaceFile(temporaries[index] as string, write.file);
    }
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) throw thrown;
    throw new DiagnosticError([error(`cannot write the document: ${reasonOf(thrown)}`, placeOfFile(current))]);
  } finally {
    for (const temporary of temporaries) fs.rmSync(temporary, { force: true });
  }
  unlessSystemError(() => {
    noteStitched(root, stitched);
    fs.rmSync(journalFile(root), { force: true });
  });
}

/** Throws what stands in the way of writing the documents. The result is that of writing the outputs. */
export function changeDocuments(projects: Projects, transaction: Transaction): WriteResult {
  const { root, writes, outputs, stitched = [] } = transaction;
  if (outputs && outputs.refusals.length > 0) throw new DiagnosticError(outputs.refusals);
  const written = writes.map(({ file, before, after }) => ({ file, before, content: [after] }));
  const warnings: Diagnostic[] = [];
  const log = (): void => {
    const keys = [...stitched.map(({ path: key }) => key), ...(outputs?.forgotten ?? [])];
    warnings.push(...logForUndo(root, [...written, ...(outputs?.steps ?? [])], outputs, keys));
  };
  const finish = (): WriteResult => (outputs ? commit(outputs, writes.length > 0) : { done: [], diagnostics: [] });
  const result =
    writes.length === 0
      ? finish()
      : withLock(stateFolder(root), () => {
          writeDocuments(transaction, log);
          return finish();
        });
  projects.ownWrites.note([...written, ...result.done]);
  projects.invalidate(writes.every(({ before }) => before) ? "text" : "files");
  return { ...result, diagnostics: [...warnings, ...result.diagnostics] };
}

function readJournal(root: string): Journal | undefined {
  try {
    const { version, documents, outputs }: Journal = JSON.parse(fs.readFileSync(journalFile(root), "utf8"));
    const texts = [
      ...documents.flatMap((one) => [one.path, one.before, one.after]),
      ...outputs.flatMap((one) => [one.path, one.code]),
    ];
    if (!texts.every((text) => typeof text === "string") || !outputs.every(({ record }) => isRecord(record)))
      return undefined;
    if (version !== 1) return version === 2 ? { version, documents, outputs } : undefined;
    return { version, documents, outputs: outputs.map((one) => ({ ...one, record: fromVersion1(one.record) })) };
  } catch {
    return undefined;
  }
}

/**
 * Finishes the work of a run that was killed after it had written a document, and gives the documents that this took.
 * If one has been edited since, the job is left to a new merge.
 */
export function finishKilledRun(root: string, isListed: (file: string) => boolean): string[] {
  const journal = readJournal(root);
  if (journal === undefined) return [];
  const writes = journal.documents.map((one) => {
    const file = path.resolve(root, one.path);
    const before = (isListed(file) && readIfPresent(file)) || Buffer.alloc(0);
    return { file, before, after: Buffer.from(one.after, "base64"), isPending: hashOf(before) === one.before };
  });
  const pending = writes.filter(({ before, after }) => !before.equals(after));
  const canFinish =
    pending.length < writes.length && pending.every(({ file, isPending }) => isPending && isListed(file));
  // The killed run has already saved what it takes to undo all of this.
  if (canFinish) writeDocuments({ root, writes, stitched: journal.outputs }, () => {});
  else fs.rmSync(journalFile(root), { force: true });
  return canFinish ? pending.map(({ file }) => file) : [];
}
