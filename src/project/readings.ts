import fs from "node:fs";
import type { Diagnostic } from "../../tangle/diagnostic.js";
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

/** A reader that reads a file again only once it has changed. */
export function cachingReader(): Reader {
  const cache = new Map<string, { version: string; reading: Reading }>();
  return (file, dialect) => {
    const stat = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    const version = `${dialect} ${stat?.ino} ${stat?.size} ${stat?.mtimeNs} ${stat?.ctimeNs}`;
    const known = cache.get(file);
    if (known?.version === version) return known.reading;
    const isSettled = stat !== undefined && BigInt(Date.now()) - stat.ctimeMs > SETTLED_MS;
    const reading = readFromDisk(file, dialect);
    if (isSettled) cache.set(file, { version, reading });
    return reading;
  };
}
