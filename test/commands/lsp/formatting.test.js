import assert from "node:assert/strict";
import { test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";
import { linkPackages, spell } from "../../helpers/support.js";

test("a document's unsaved text is formatted by the project's Prettier, and not without one", async () => {
  const text = (sum) => spell("md", { "a.ts": "log(10 * <<sum>>);", sum }).replace(/\n$/, "").replaceAll("\n", "\r\n");
  const editor = await edit({ "a.md": text("0"), ".prettierrc": '{ "singleQuote": true }' });
  editor.set("a.md", text('(1+"2")'));
  const format = () => editor.ask("formatting", "a.md", "‸log(", { options: { tabSize: 2, insertSpaces: true } });
  await assert.rejects(format(), /needs Prettier/);
  linkPackages(editor.project, "prettier");
  editor.apply({ changes: { [editor.uriOf("a.md")]: await format() } });
  assert.equal(editor.textOf("a.md"), text("(1 + '2')"));
});

test("imports are organized by what the whole output uses, and only on request", async () => {
  const imports = (code) => spell("nw", { imports: code });
  const editor = await edit({
    "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }',
    "a.md": spell("md", { "a.ts": "<<imports>>\nexport const all = [one, two];" }),
    "b.nw": imports('import { two, spare } from "./y.js";\nimport { one } from "./x.js";'),
    "x.ts": "export const one = 1;",
    "y.ts": "export const two = 2, spare = 3;",
  });
  const actions = (only) => editor.ask("codeAction", "b.nw", "‸Some prose", { context: { diagnostics: [], only } });
  assert.deepEqual(await actions(undefined), []);
  editor.apply((await actions(["source.organizeImports"]))[0].edit);
  assert.equal(editor.textOf("b.nw"), imports('import { one } from "./x.js";\nimport { two } from "./y.js";'));
  assert.deepEqual(await actions(["source"]), []);
});
