import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

test("the outline has each part, and the workspace's symbols have chunks and code", async () => {
  editor.set("b.nw", `${editor.textOf("b.nw")}<<the product>>=\n`);
  const outline = await editor.ask("documentSymbol", "b.nw", "‸Shapes");
  assert.deepEqual(
    outline.map(({ name, detail, range }) => [name, detail, range.start.line, range.end.line]),
    [
      ["shapes.ts", undefined, 1, 6],
      ["the product", undefined, 9, 10],
      ["the product", "continued", 12, 12],
    ],
  );
  const search = async (query) =>
    (await editor.connection.sendRequest("workspace/symbol", { query })).map(
      ({ name, location }) => `${name} ${editor.show(location).split(" ")[0]}`,
    );
  assert.deepEqual(await search("it REPORT"), ["report it a.md:13"]);
  assert.deepEqual(await search("perim"), ["perimeter b.nw:7"]);
});

test("the extension gets the tests, and each copy of the cursor's place in the outputs", async () => {
  assert.deepEqual(
    (await editor.ask("litmap/tests", "a.md", "‸The prose")).map(({ name, range }) => [name, range.start.line]),
    [
      ["squares", 27],
      ["again", 32],
    ],
  );
  const tangled = async (needle) =>
    (await editor.ask("litmap/tangled", "a.md", needle)).map(
      ({ path, text, position }) =>
        `${path}:${position.line} ${text.split("\n")[position.line].slice(position.character)}`,
    );
  assert.deepEqual(await tangled("log(‸mark"), ["main.ts:3 mark, item);", "main.ts:7 mark, item);"]);
  assert.match((await tangled("number) {\r\n  <<rep‸ort")).join(), /^main\.ts:7 const mark[^,]*, item\);$/);
  assert.deepEqual(await tangled("‸The prose"), []);
});
