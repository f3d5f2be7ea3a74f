import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const help = async (name, needle) => {
  const found = await editor.ask("signatureHelp", name, needle);
  const { label, parameters } = found?.signatures[found.activeSignature] ?? {};
  return found && [label, label.slice(...parameters[found.activeParameter].label)];
};

test("a call shows its signature and the parameter at the cursor", async () => {
  assert.deepEqual(await help("a.md", "area(2, ‸3"), ["area(width: number, height: number): number", "height: number"]);
  assert.equal((await help("a.md", "log(mark, ‸item"))[1], "...values: unknown[]");
});

test("a half-typed call in a test does too, and the test itself is no call", async () => {
  assert.equal(await help("a.md", "‸area(side, 1)"), null);
  editor.type("a.md", "side.toFixed();", 'import { log } from "./plain.js";\r\nlog(1, ');
  assert.match((await help("a.md", "log(1, ‸"))[0], /^log\(/);
});
