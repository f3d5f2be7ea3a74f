import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "../../../build/tangle/document.js";
import { expand } from "../../../build/tangle/expand.js";
import { applyEdits, withEdits } from "../../../build/tangle/mapping/apply.js";
import { editInLine } from "../../../build/tangle/mapping/in-line.js";
import { buildProgram, readDocument } from "../../../build/tangle/program.js";
import { spell } from "../../helpers/support.js";

const CHUNKS = { "a.ts": "a <b> c\n  <<one>>\nf(<<two>>)", one: "`x`` y\n@z", two: "p >q\n~r~" };

test("each edit that the shortcut takes gives exactly the edited output", () => {
  const texts = [
    ["a.md", spell("md", CHUNKS)],
    ["a.md", spell("md", CHUNKS).replace(/^/gm, "> ")],
    ["a.nw", spell("nw", CHUNKS)],
  ];
  let taken = 0;
  for (const [name, source] of texts) {
    const program = buildProgram([readDocument(new Document(name, source))]);
    const expansion = expand(program.outputs[0].chunk);
    for (let start = 0; start < expansion.text.length; start++) {
      for (const end of [start, start + 1, start + 2].filter((one) => one <= expansion.text.length)) {
        for (const text of ["", " ", "w", "<", "<<one>>", "@>>", "``", "~~", "\n"]) {
          const edit = editInLine(expansion, { start, end, text });
          if (edit === undefined) continue;
          taken++;
          const after = program.withDocuments([withEdits(edit.document, [edit])]);
          assert.equal(expand(after.outputs[0].chunk).text, applyEdits(expansion.text, [{ start, end, text }]));
        }
      }
    }
  }
  assert.ok(taken > 100);
});
