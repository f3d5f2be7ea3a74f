import assert from "node:assert/strict";
import { test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";
import { fence } from "../../helpers/support.js";

const editor = await edit({
  "litmap.json": '{ "documents": ["a.md"], "examples": ["README.md"] }',
  "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }',
  "package.json": '{ "name": "tally", "type": "module", "exports": "./index.ts" }',
  "a.md": `See <<gone>>.\n\n${fence("ts file=index.ts", "export const twice = (n: number) => n * 2;")}`,
  "README.md": fence("ts", 'import { twice } from "tally";', "const four = twice(2);") + fence("ts", "four.toFixd(1);"),
});

test("an example has types from the examples above it, errors and fixes", async () => {
  assert.match((await editor.ask("hover", "README.md", "fo‸ur.to")).contents.value, /four: number/);
  await editor.shows("README.md", "TS2551 README.md:6 toFixd");
  await editor.shows("a.md", "2 a.md:1 <<gone>>");
  const actions = await editor.ask("codeAction", "README.md", "toFi‸xd");
  editor.apply(actions.find(({ title }) => /toFixed/.test(title)).edit);
  assert.match(editor.textOf("README.md"), /four\.toFixed\(1\)/);
});
