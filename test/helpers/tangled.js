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

/** The same, for documents that may have warnings. */
export function outputsDespiteWarnings(documents) {
  const { outputs, diagnostics } = tangle(sourcesOf(documents), { markers: false });
  assert.deepEqual(
    diagnostics.filter(({ severity }) => severity === "error"),
    [],
  );
  return Object.fromEntries(outputs.map(({ path, text }) => [path, text]));
}

/** The first line of each diagnostic. */
export function diagnosticsOf(documents, options) {
  return tangle(sourcesOf(documents), options).diagnostics.map((found) => found.formatted.split("\n")[0]);
}

/** Every span is a true copy, and what no span covers is white space or a marker. */
export function checkSpans({ text, spans }) {
  let uncovered = "";
  let done = 0;
  for (let span = 0; span < spans.count; span++) {
    const [start, end, offset] = [spans.start(span), spans.end(span), spans.offset(span)];
    assert.ok(done <= start && start < end);
    assert.equal(text.slice(start, end), spans.document(span).text.slice(offset, offset + end - start));
    uncovered += text.slice(done, start);
    done = end;
  }
  assert.match((uncovered + text.slice(done)).replace(/\/\/#line \d+ "[\w./-]+"\n/g, ""), /^[ \t\n]*$/);
}
