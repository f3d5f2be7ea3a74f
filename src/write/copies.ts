// Copies of what litmap last wrote, and of the documents that it wrote it from. They are the base of a merge.

import fs from "node:fs";
import path from "node:path";
import type { Document } from "../../tangle/document.js";
import { unlessSystemError } from "../platform/errors.js";
import { type Content, hasContent, writeAtomically } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { isFile, relativePath } from "../platform/paths.js";
import { copiesFolder, type OutputRecord, type Records, stateFolder } from "./state.js";

/** The copy of a file that litmap did not create is marked, so that it never passes for proof of having done so. */
const FOUND = ".found";
const COPY_NAME = /^([0-9a-f]{32})(?:\.found)?$/;

function copyName(hash: string | undefined, { origin }: OutputRecord): string {
  return `${hash}${origin === "found" || origin === "adopted" ? FOUND : ""}`;
}

export function copyFile(root: string, record: OutputRecord): string {
  return path.join(copiesFolder(root), copyName(record.hashes[0], record));
}

/** Whether litmap wrote this code to some output that it created. It outlasts a damaged state file. */
export function hasCopy(root: string, hash: string): boolean {
  return isFile(path.join(copiesFolder(root), hash));
}

/** The code that has a hash, if there is a copy of it. */
export function readCopy(root: string, hash: string | undefined): string | undefined {
  const file = [`${hash}`, `${hash}${FOUND}`].map((name) => path.join(copiesFolder(root), name)).find(isFile);
  const bytes = file === undefined ? undefined : unlessSystemError(() => fs.readFileSync(file));
  return bytes && hashOf(bytes) === hash ? bytes.toString() : undefined;
}

function namesIn(folder: string): Set<string> {
  if (isFile(folder)) fs.rmSync(folder);
  return new Set(fs.existsSync(folder) ? fs.readdirSync(folder) : []);
}

/** Stores new copies, which are given by their hashes. Of each output, the newest code and the one before it are kept. */
export function updateCopies(root: string, records: Records, copies: ReadonlyMap<string, Content>): void {
  const folder = copiesFolder(root);
  const present = namesIn(folder);
  const wanted = new Set<string>();
  for (const record of records.stored.values())
    for (const hash of [record.hashes[0], record.replaced?.[0]]) {
      const [name, content] = [copyName(hash, record), copies.get(hash ?? "")];
      if (content && !present.has(name) && !wanted.has(name)) writeAtomically(path.join(folder, name), content);
      wanted.add(name);
    }
  for (const name of present)
    if (!wanted.has(name) && COPY_NAME.test(name)) fs.rmSync(path.join(folder, name), { recursive: true, force: true });
}

function documentsFolder(root: string): string {
  return path.join(stateFolder(root), "documents");
}

/**
 * Each copy starts with the document's path and a NUL. Whoever reads them checks that they give the code in question, so
 * they need not be written atomically. If these are `all` the documents, the copies of others go.
 */
export function updateDocumentCopies(root: string, documents: readonly Document[], all: boolean): void {
  const folder = documentsFolder(root);
  const present = namesIn(folder);
  if (present.size === 0) fs.mkdirSync(folder, { recursive: true });
  for (const document of documents) {
    const key = relativePath(root, document.path);
    const [name, bytes] = [hashOf(key), Buffer.from(`${key}\0${document.text}`)];
    const file = path.join(folder, name);
    if (present.delete(name) && isFile(file) && hasContent(fs.readFileSync(file), [bytes])) continue;
    fs.rmSync(file, { recursive: true, force: true });
    fs.writeFileSync(file, bytes);
  }
  for (const name of all ? present : []) fs.rmSync(path.join(folder, name), { recursive: true, force: true });
}

/** The documents as they were at the last tangle, by their paths. */
export function readDocumentCopies(root: string): Map<string, Buffer> {
  const folder = documentsFolder(root);
  const copies = (unlessSystemError(() => fs.readdirSync(folder)) ?? []).flatMap((name) => {
    const bytes = unlessSystemError(() => fs.readFileSync(path.join(folder, name)));
    const end = bytes?.indexOf(0) ?? -1;
    return bytes && end > 0
      ? [[path.resolve(root, bytes.toString("utf8", 0, end)), bytes.subarray(end + 1)] as const]
      : [];
  });
  return new Map(copies);
}
