import assert from "node:assert/strict";
import { tangle } from "litmap";

function sourcesOf(documents) {
  return Object.entries(typeof documents === "string" ? { "a.md": documents } : documents).map(([path, text]) => ({
    path,
    text,
  }));
}

/** The outputs of documents, by path, without markers. There must be no diagnostic. A string is `a.md`. */
export function outputsOf(documents, options) {
  const { outputs, diagnostics } = tangle(sourcesOf(documents), { markers: false, ...options });
  assert.deepEqual(
    diagnostics.map((found) => found.formatted),
    [],
  );
  return Object.fromEntries(outputs.map(({ path, text }) => [path, text]));
}

/** The first line of each diagnostic. */
export function faultsOf(documents, options) {
  return tangle(sourcesOf(documents), options).diagnostics.map((found) => found.formatted.split("\n")[0]);
}
