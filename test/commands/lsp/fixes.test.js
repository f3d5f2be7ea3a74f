import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const titles = async (name, needle) => (await editor.ask("codeAction", name, needle)).map(({ title }) => title);

async function fix(name, needle, title) {
  const actions = await editor.ask("codeAction", name, needle);
  const action = actions.find((one) => title.test(one.title));
  assert.ok(action, actions.map((one) => one.title).join());
  editor.apply(action.edit);
}

test("a fix in a chunk that is used twice is one edit, and one of several lines keeps to its quote", async () => {
  editor.type("a.md", "log(mark,", "log(markk,");
  await fix("a.md", "mar‸kk", /spelling to 'mark'/);
  assert.equal(editor.textOf("a.md"), editor.project.read("a.md"));

  editor.type("a.md", "area(2, 3);", "class Shape implements Sized {\r\n> }\r\n> interface Sized { size(): number }");
  await fix("a.md", "class Sha‸pe", /Implement interface/);
  assert.match(
    editor.textOf("a.md"),
    /> class Shape implements Sized \{\r\n> {3}size\(\): number \{\r\n> {5}throw .*\r\n> {3}\}\r\n> \}\r\n/,
  );
  await editor.isSound();
});

test("a missing import is added among the others", async () => {
  editor.type("a.md", "area(2, 3);", "spare;");
  await fix("a.md", "sp‸are;", /import from "\.\/plain\.js"/);
  assert.match(editor.textOf("a.md"), /> import \{ log, spare \} from/);
});

test("a fix that only one use of a chunk asks for is not offered", async () => {
  editor.type("a.md", "area(2, 3);", "item.lenght;");
  assert.deepEqual(
    (await titles("a.md", "len‸ght")).filter((title) => /spelling/.test(title)),
    [],
  );
  editor.type("a.md", "number) {\r\n  <<report it>>", "number) {");
  assert.ok((await titles("a.md", "len‸ght")).includes("Change spelling to 'length'"));
});

test("an undefined chunk is created after the part that refers to it, or its name is fixed", async () => {
  editor.type("a.md", "area(2, 3);", "<<tidy up>>");
  await fix("a.md", "<<ti‸dy", /^Create the chunk <<tidy up>>$/);
  assert.match(editor.textOf("a.md"), /> <<tidy up>>\r\n> ```\r\n>\r\n> ```ts name="tidy up"\r\n>\r\n> ```\r\n/);
  editor.type("b.nw", "export const perimeter = 0;", "<<more>>\n<<the prodcut>>");
  await fix("b.nw", "<<mo‸re", /^Create/);
  assert.match(editor.textOf("b.nw"), /\n@ %def area\n<<more>>=\n\n@\nSee /);
  await fix("b.nw", "prod‸cut", /^Change to <<the product>>$/);
  editor.type("b.nw", "<<more>>\n<<the product>>", "<<more>>");
  await editor.isSound();
});
