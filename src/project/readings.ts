import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Document } from "../../tangle/document.js";
import { failedReading, readDocument } from "../../tangle/program.js";
import type { Dialect, Reading } from "../../tangle/syntax.js";
import { readText } from "../platform/decode.js";
import { settledStampOf, stampOf } from "../platform/stamps.js";

export type Reader = (file: string, dialect: Dialect) => Reading;

export const readFromDisk: Reader = (file, dialect) => {
  const { document, diagnostic } = readText(file);
  if (document === undefined) return failedReading(diagnostic as Diagnostic);
  const reading = readDocument(document, dialect);
  return diagnostic ? { ...reading, diagnostics: [diagnostic, ...reading.diagnostics] } : reading;
};

/** The stamps of the files that documents were read from, where those can be trusted. */
const stamps = new WeakMap<Document, string>();

export function stampWhenRead(document: Document): string | undefined {
  return stamps.get(document);
}

/** Whether a document's file still has its text. */
export function isAsOnDisk(document: Document): boolean {
  const { path, text } = document;
  return stamps.get(document) === stampOf(path) || readText(path).document?.text === text;
}

/** A reader that reads a file again only once it has changed. */
export function cachingReader(): Reader {
  const cache = new Map<string, { dialect: Dialect; reading: Reading }>();
  return (file, dialect) => {
    const stamp = settledStampOf(file);
    const known = cache.get(file);
    if (stamp && known && known.dialect === dialect && stamps.get(known.reading.document) === stamp)
      return known.reading;
    const reading = readFromDisk(file, dialect);
    cache.set(file, { dialect, reading });
    if (stamp) stamps.set(reading.document, stamp);
    return reading;
  };
}
