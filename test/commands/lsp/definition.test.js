import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const definitions = async (name, needle) => (await editor.ask("definition", name, needle)).map(editor.show);

test("a name leads to its definition in another document, in a plain file, and from one", async () => {
  assert.deepEqual(await definitions("a.md", "ar‸ea(2"), ["b.nw:4 area"]);
  assert.deepEqual(await definitions("a.md", "; lo‸g("), ["plain.ts:2 log"]);
  assert.deepEqual(await definitions("a.md", "si‸de.toFixed"), ["a.md:25 side"]);
  editor.set("plain.ts", `\n${editor.textOf("plain.ts")}`);
  assert.deepEqual(await definitions("a.md", "; lo‸g("), ["plain.ts:3 log"]);
  assert.deepEqual(await definitions("plain.ts", "{ ar‸ea }"), ["b.nw:4 area"]);
  assert.deepEqual(await definitions("plain.ts", "./sha‸pes"), ["b.nw:2 <<shapes.ts>>="]);
});

test("a name in a chunk that is used twice has two definitions", async () => {
  assert.deepEqual(await definitions("a.md", "mark, it‸em"), ["a.md:5 item", "a.md:8 item"]);
});

test("a reference, or a name in prose, leads to each part of its chunk", async () => {
  editor.set("b.nw", `${editor.textOf("b.nw")}<<report it>>=\n`);
  assert.deepEqual(await definitions("a.md", "names <<rep‸ort"), ["a.md:13 report it", "b.nw:13 report it"]);
  assert.deepEqual(await definitions("a.md", "<‸<imports>>"), ["a.md:18 imports"]);
});
