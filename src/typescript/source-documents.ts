import path from "node:path";
import { Document } from "../../tangle/document.js";
import { memoized } from "../platform/lists.js";
import type { Script } from "./ts-diagnostic.js";

/** A plain file is its own document. */
export const documentOf: (source: Script) => Document = memoized(
  (source) => new Document(path.resolve(source.fileName), source.text),
);
