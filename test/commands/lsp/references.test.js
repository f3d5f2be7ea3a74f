import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const references = async (name, needle, includeDeclaration = true) =>
  (await editor.ask("references", name, needle, { context: { includeDeclaration } })).map(editor.show).sort();

test("a name's references are in all documents, tests and plain files, each once", async () => {
  const uses = ["a.md:15", "a.md:19", "a.md:24", "a.md:29", "a.md:30", "plain.ts:1", "plain.ts:3"].map(
    (at) => `${at} area`,
  );
  assert.deepEqual(await references("b.nw", "function ar‸ea", false), uses);
  assert.deepEqual(await references("a.md", "ar‸ea(2"), [...uses, "b.nw:4 area"].sort());
});

test("a name of the set-up is found in every test", async () => {
  assert.deepEqual(await references("a.md", "si‸de.toFixed"), [
    "a.md:25 side",
    "a.md:30 side",
    "a.md:30 side",
    "a.md:34 side",
  ]);
});

test("a chunk's references include its mentions in prose", async () => {
  assert.deepEqual(
    await references("a.md", 'name="rep‸ort'),
    [1, 13, 6, 9].map((line) => `a.md:${line} report it`),
  );
  assert.deepEqual(await references("b.nw", "<<the pro‸duct>>=", false), ["b.nw:5 the product", "b.nw:9 the product"]);
});
