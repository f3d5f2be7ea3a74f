import path from "node:path";
import type ts from "typescript";
import { Document } from "../../tangle/document.js";
import { memoized } from "../platform/lists.js";

/** A plain file is its own document. */
export const documentOf: (source: ts.SourceFile) => Document = memoized(
  (source) => new Document(path.resolve(source.fileName), source.text),
);
