import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const complete = async (name, needle) => (await editor.ask("completion", name, needle))?.items;
const labels = async (name, needle) => (await complete(name, needle))?.map(({ label }) => label);

async function accept(name, needle, label) {
  const offered = (await complete(name, needle)).find((item) => item.label === label);
  const item = await editor.connection.sendRequest("completionItem/resolve", offered);
  editor.apply({ changes: { [editor.uriOf(name)]: [item.textEdit ?? [], item.additionalTextEdits ?? []].flat() } });
  if (item.command) {
    editor.connection.onRequest("workspace/applyEdit", ({ edit }) => editor.apply(edit) ?? { applied: true });
    await editor.connection.sendRequest("workspace/executeCommand", item.command);
  }
  return item;
}

test("members and the names of the chunks around are offered, from the unsaved text", async () => {
  editor.type("b.nw", "width * height", "width.");
  assert.ok((await labels("b.nw", "width.‸")).includes("toFixed"));
  editor.type("a.md", "area(2, 3);", "mark.");
  assert.ok((await labels("a.md", "mark.‸")).includes("charAt"));
  editor.type("a.md", "side.toFixed();", "si");
  const inTest = await labels("a.md", '"again"\r\nsi‸');
  assert.deepEqual(
    ["side", "t", "assert", "__test"].map((name) => inTest.includes(name)),
    [true, true, true, false],
  );
  assert.equal(await labels("a.md", "The pr‸ose"), undefined);
});

test("an automatic import joins the output's other imports, in their chunk and their quote", async () => {
  editor.project.write({ "z.ts": "export const zebra = 1;" });
  editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf("z.ts"), type: 1 }],
  });
  editor.type("a.md", "area(2, 3);", "zebra; perimeter;");
  const { detail } = await accept("a.md", "zebra‸;", "zebra");
  await accept("a.md", "perimeter‸;", "perimeter");
  assert.equal(detail, "const zebra: 1");
  assert.match(
    editor.textOf("a.md"),
    /#imports\r\n> import \{ area, perimeter \} from "\.\/shapes\.js";\r\n> import \{ log \} from "\.\/plain\.js";\r\n> import \{ zebra \} from "\.\/z\.js";\r\n> ```/,
  );
  await editor.isSound();
});

test("an import goes to another document if the imports are there, to the top if there are none, and into its own test", async () => {
  editor.set("b.nw", `${editor.textOf("b.nw").replace("* height", "* spare")}<<main.ts>>=\nperimeter;\n`);
  await accept("b.nw", "* spare‸", "spare");
  assert.ok((await accept("b.nw", "\nperimeter‸;", "perimeter")).command);
  editor.type("a.md", "side.toFixed();", "spare;");
  await accept("a.md", "spare‸;", "spare");
  assert.match(editor.textOf("b.nw"), /<<shapes\.ts>>=\nimport \{ spare \} from "\.\/plain\.js";\n/);
  assert.match(
    editor.textOf("a.md"),
    /> import \{ area, perimeter \}.*"again"\r\nimport \{ spare \} from "\.\/plain\.js";\r\nspare;/s,
  );
  await editor.isSound();
});

test("after <<, the chunks are offered, files last, and not after a shift", async () => {
  editor.set("b.nw", `${editor.textOf("b.nw").replace("= 0;", "= 1 << <<th>>;")}<<unused>>=\n`);
  const items = (await complete("b.nw", "<<th‸>>;")).sort((a, b) => (a.sortText < b.sortText ? -1 : 1));
  assert.deepEqual(
    items.map(({ label }) => label),
    ["imports", "report it", "the product", "main.ts", "unused"],
  );
  await accept("b.nw", "<<th‸>>;", "the product");
  assert.match(editor.textOf("b.nw"), /= 1 << <<the product>>;/);
  editor.type("b.nw", "<<the product>>;\n@", "are;\n@");
  assert.ok((await labels("b.nw", "<< are‸;")).includes("area"));
});
