import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const rename = async (name, needle, newName) => editor.apply(await editor.ask("rename", name, needle, { newName }));
const saved = (name) => editor.project.read(name);

test("a rename reaches every document, test and plain file, and keeps a shorthand's key", async () => {
  assert.equal(
    editor.show({ uri: editor.uriOf("b.nw"), range: await editor.ask("prepareRename", "b.nw", "function ar‸ea") }),
    "b.nw:4 area",
  );
  await rename("b.nw", "function ar‸ea", "size");
  assert.equal(editor.textOf("a.md"), saved("a.md").replaceAll("area", "size"));
  assert.equal(editor.textOf("b.nw"), saved("b.nw").replace("area", "size"));
  assert.equal(
    editor.textOf("plain.ts"),
    saved("plain.ts").replace("area", "size").replace("{ area,", "{ area: size,"),
  );
  await editor.isSound();
});

test("a name that a chunk shares between two uses is renamed in both, and one of the set-up in every test", async () => {
  await rename("a.md", "first(it‸em", "thing");
  await rename("a.md", "si‸de.toFixed", "edge");
  assert.equal(editor.textOf("a.md"), saved("a.md").replaceAll("item", "thing").replaceAll("side", "edge"));
});

test("a test's import of a name that is also a global stays sound", async () => {
  editor.type("b.nw", "const perimeter", "const performance");
  editor.type("a.md", "side.toFixed();", 'import { performance } from "./shapes.js";\r\nperformance.toFixed();');
  await rename("b.nw", "const perfor‸mance", "speed");
  assert.match(editor.textOf("a.md"), /\{ speed as performance \}/);
  await editor.isSound();
});

test("a rename that cannot be made exactly is refused", async () => {
  await assert.rejects(rename("a.md", "to‸Fixed", "x"), /standard TypeScript library/);
  editor.type("b.nw", "width * height\n", "wid<<end>> * height\n<<end>>=\nth\n");
  await assert.rejects(
    rename("b.nw", "(wid‸th", "w"),
    /Cannot rename width, because one occurrence is split across chunks/,
  );
});

test("a chunk is renamed in its headers, references and prose, with the quotes that it needs", async () => {
  await rename("a.md", "names <<rep‸ort", 'say "it"');
  await rename("a.md", "#imp‸orts", "the imports");
  await rename("b.nw", "return <<the‸ product", "w by h");
  const expected = saved("a.md")
    .replace('"report it"', '"say \\"it\\""')
    .replaceAll("report it", 'say "it"')
    .replace("#imports", 'name="the imports"')
    .replace("<<imports", "<<the imports");
  assert.deepEqual(
    [editor.textOf("a.md"), editor.textOf("b.nw")],
    [expected, saved("b.nw").replaceAll("the product", "w by h")],
  );
  await editor.isSound();
});

test("a chunk's rename that would change the program is refused", async () => {
  for (const [name, reason] of [
    ["imports", /already/],
    ["a >> b", /would change the meaning/],
    ["test: x", /would change the meaning/],
    ["two\nlines", /would change the meaning/],
  ])
    await assert.rejects(rename("b.nw", "return <<the‸ product", name), reason);
  await assert.rejects(editor.ask("prepareRename", "b.nw", "<<sha‸pes.ts>>="), /its name is a file name/);
});

test("a chunk's rename replaces all of a reference that is in another Unicode form", async () => {
  const text = (name, reference) =>
    `\`\`\`ts file=u.ts\n<<${reference}>>\n\`\`\`\n\n\`\`\`ts name="${name}"\nf();\n\`\`\`\n`;
  const other = await edit({ "u.md": text("le café", "le café".normalize("NFD")) });
  await other.apply(await other.ask("rename", "u.md", 'name="le‸ ', { newName: "tea" }));
  assert.equal(other.textOf("u.md"), text("tea", "tea"));
});
