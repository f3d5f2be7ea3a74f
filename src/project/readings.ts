import fs from "node:fs";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Document } from "../../tangle/document.js";
import { failedReading, readDocument } from "../../tangle/program.js";
import type { Dialect, Reading } from "../../tangle/syntax.js";
import { readText } from "../platform/decode.js";

export type Reader = (file: string, dialect: Dialect) => Reading;

export const readFromDisk: Reader = (file, dialect) => {
  const { document, diagnostic } = readText(file);
  if (document === undefined) return failedReading(diagnostic as Diagnostic);
  const reading = readDocument(document, dialect);
  return diagnostic ? { ...reading, diagnostics: [diagnostic, ...reading.diagnostics] } : reading;
};

/** A file changed this recently could change again without its times showing it, on a coarse clock. */
const SETTLED_MS = 50n;

function versionOf(file: string): { version: string; isSettled: boolean } {
  const stat = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  return {
    version: `${stat?.ino} ${stat?.size} ${stat?.mtimeNs} ${stat?.ctimeNs}`,
    isSettled: stat !== undefined && BigInt(Date.now()) - stat.ctimeMs > SETTLED_MS,
  };
}

/** The versions of the files that documents were read from, where those can be trusted. */
const versions = new WeakMap<Document, string>();

/** Whether a document's file still has its text. */
export function isAsOnDisk(document: Document): boolean {
  const { path, text } = document;
  return versions.get(document) === versionOf(path).version || readText(path).document?.text === text;
}

/** A reader that reads a file again only once it has changed. */
export function cachingReader(): Reader {
  const cache = new Map<string, { dialect: Dialect; reading: Reading }>();
  return (file, dialect) => {
    const { version, isSettled } = versionOf(file);
    const known = cache.get(file);
    if (known && known.dialect === dialect && versions.get(known.reading.document) === version) return known.reading;
    const reading = readFromDisk(file, dialect);
    cache.set(file, { dialect, reading });
    if (isSettled) versions.set(reading.document, version);
    return reading;
  };
}
