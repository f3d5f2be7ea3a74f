import assert from "node:assert/strict";
import { test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";
import { SAMPLE } from "../../helpers/lsp-editor.js";
import { fence } from "../../helpers/support.js";

const QUOTATION = fence("ts source=plain.ts#spare", "export const spare = 1;");
const editor = await edit({ ...SAMPLE, "guide.md": `Call [\`area\`], then [\`plain.ts#log\`].\n\n${QUOTATION}` });

test("a mention leads to its declaration, and shows its type", async () => {
  const targets = [];
  for (const needle of ["[`ar‸ea", "#l‸og"]) targets.push(...(await editor.ask("definition", "guide.md", needle)));
  assert.deepEqual(targets.map(editor.show), ["b.nw:4 area", "plain.ts:2 log"]);
  const { contents } = await editor.ask("hover", "guide.md", "[`ar‸ea");
  assert.match(contents.value, /function area\(width: number, height: number\): number/);
});

test("names are completed in a mention, which is then closed", async (t) => {
  t.after(editor.reset);
  editor.type("guide.md", "Call", "See [`peri. Call");
  const completions = await editor.ask("completion", "guide.md", "peri‸.");
  const { textEdit } = (completions.items ?? completions).find(({ label }) => label === "perimeter");
  editor.apply({ changes: { [editor.uriOf("guide.md")]: [textEdit] } });
  assert.match(editor.textOf("guide.md"), /^See \[`perimeter`\]/);
});

test("renaming a function changes its mentions, from the code and from the prose", async (t) => {
  t.after(editor.reset);
  editor.apply(await editor.ask("rename", "b.nw", "function ar‸ea", { newName: "size" }));
  assert.match(editor.textOf("guide.md"), /^Call \[`size`\]/);
  editor.apply(await editor.ask("rename", "guide.md", "[`si‸ze", { newName: "extent" }));
  assert.match(editor.textOf("b.nw"), /function extent\(/);
  await editor.isSound();
});

test("a quotation that differs from its unsaved source has a quick fix", async (t) => {
  t.after(editor.reset);
  editor.set("plain.ts", editor.textOf("plain.ts").replace("spare = 1", "spare = 2"));
  const diagnostics = await editor.shows("guide.md", "2 guide.md:3 plain.ts#spare");
  const [action] = await editor.ask("codeAction", "guide.md", "#sp‸are", { context: { diagnostics } });
  editor.apply(action.edit);
  assert.ok(editor.textOf("guide.md").endsWith(QUOTATION.replace("1", "2")));
});
