// Writes to documents, which are the user's only source. Each write is atomic, and a run that is killed can be finished.

import fs from "node:fs";
import path from "node:path";
import { error } from "../../../tangle/diagnostic.js";
import { type Document, placeOfFile, type TextEdit } from "../../../tangle/document.js";
import { decode } from "../../platform/decode.js";
import { editBytes } from "../../platform/encode.js";
import { DiagnosticError, reasonOf, unlessSystemError } from "../../platform/errors.js";
import { readIfPresent, removeLeftovers, replaceFile, writeAtomically, writeTemporary } from "../../platform/files.js";
import { hashOf } from "../../platform/hash.js";
import { realPath, relativePath } from "../../platform/paths.js";
import { isRecord, type OutputRecord, Records, stateFolder, updateCopies, withHistory } from "../state.js";

/** New content for a document. */
export interface DocumentWrite {
  readonly file: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

/** An output whose edit is in the documents, so that later edits are to be told from this code. */
export interface StitchedOutput {
  /** From the root. */
  readonly path: string;
  readonly code: string;
  readonly record: OutputRecord;
}

/** What a run is about to do. Paths are from the root, `before` is a hash, and `after` is Base64. */
interface Journal {
  readonly version: 1;
  readonly documents: readonly { readonly path: string; readonly before: string; readonly after: string }[];
  readonly outputs: readonly StitchedOutput[];
}

function journalFile(root: string): string {
  return path.join(stateFolder(root), "stitch.json");
}

/** The bytes that make a document's text what the edits make it. Throws why there are none. */
export function documentWrite(document: Document, edits: readonly TextEdit[], wanted: Document): DocumentWrite {
  const file = realPath(document.path);
  const before = readIfPresent(file) ?? Buffer.alloc(0);
  const place = placeOfFile(document.path);
  if (decode(file, before).document?.text !== document.text) throw changedError(document.path);
  // A rename would get past the file's own mode.
  if ((fs.statSync(file).mode & 0o222) === 0) throw new DiagnosticError([error("this document is read-only", place)]);
  const after = editBytes(before, edits);
  const text = decode(file, after).document?.text ?? "";
  if (text === wanted.text) return { file, before, after };
  let start = 0;
  while (start < text.length && text[start] === wanted.text[start]) start++;
  const message = "the edited code cannot be saved in this document's encoding";
  throw new DiagnosticError([
    error(message, { document: wanted, start, end: start + 1 }, { fix: "save the document as UTF-8" }),
  ]);
}

function changedError(file: string): DiagnosticError {
  const fix = "the edits are still in the generated files; run litmap stitch again";
  return new DiagnosticError([
    error("this document changed while litmap was running, so it was not written", placeOfFile(file), { fix }),
  ]);
}

function checkUnchanged({ file, before }: DocumentWrite): void {
  if (!readIfPresent(file)?.equals(before)) throw changedError(file);
}

function noteStitched(root: string, outputs: readonly StitchedOutput[]): void {
  const records = new Records(root);
  for (const { path: key, code, record } of outputs)
    records.set(key, { ...record, hashes: withHistory([hashOf(code)], record) });
  records.store();
  updateCopies(root, records, new Map(outputs.map(({ code }) => [hashOf(code), [Buffer.from(code)]])));
}

/** Writes all the documents. Throws if one has changed since it was read, and then leaves that one alone. */
export function writeDocuments(
  root: string,
  writes: readonly DocumentWrite[],
  outputs: readonly StitchedOutput[],
): void {
  const temporaries: string[] = [];
  let current = root;
  try {
    new Set(writes.map(({ file }) => path.dirname(file))).forEach(removeLeftovers);
    for (const { file, after } of writes) {
      current = file;
      temporaries.push(writeTemporary(file, [after], undefined, true));
    }
    writes.forEach(checkUnchanged);
    const documents = writes.map(({ file, before, after }) => ({
      path: relativePath(root, file),
      before: hashOf(before),
      after: after.toString("base64"),
    }));
    // Without a journal, the next run still has the edits in the outputs.
    unlessSystemError(() =>
      writeAtomically(journalFile(root), [
        Buffer.from(JSON.stringify({ version: 1, documents, outputs } satisfies Journal)),
      ]),
    );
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
    noteStitched(root, outputs);
    fs.rmSync(journalFile(root), { force: true });
  });
}

function readJournal(root: string): Journal | undefined {
  try {
    const journal: Journal = JSON.parse(fs.readFileSync(journalFile(root), "utf8"));
    const texts = [
      ...journal.documents.flatMap((one) => [one.path, one.before, one.after]),
      ...journal.outputs.flatMap((one) => [one.path, one.code]),
    ];
    const isSound =
      texts.every((text) => typeof text === "string") && journal.outputs.every(({ record }) => isRecord(record));
    return journal.version === 1 && isSound ? journal : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Finishes the work of a run that was killed after it had written a document, and gives what that took. If a document
 * has been edited since, the job is left to a new merge.
 */
export function finishKilledRun(root: string, isListed: (file: string) => boolean): DocumentWrite[] {
  const journal = readJournal(root);
  if (journal === undefined) return [];
  const all = journal.documents.map((one) => {
    const file = path.resolve(root, one.path);
    const before = (isListed(file) && readIfPresent(file)) || Buffer.alloc(0);
    return { file, before, after: Buffer.from(one.after, "base64"), isPending: hashOf(before) === one.before };
  });
  const pending = all.filter(({ before, after }) => !before.equals(after));
  const canFinish = pending.length < all.length && pending.every(({ file, isPending }) => isPending && isListed(file));
  if (canFinish)
    writeDocuments(
      root,
      all.map(({ file, before, after }) => ({ file, before, after })),
      journal.outputs,
    );
  else fs.rmSync(journalFile(root), { force: true });
  return canFinish ? pending : [];
}
