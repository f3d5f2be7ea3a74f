import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK } from "../../helpers/book.js";
import { edit } from "../../helpers/lsp-editor.js";
import { where } from "../../helpers/support.js";

const editor = await edit(BOOK);
const lineOf = (name, needle) => `${name}:${where(editor.textOf(name), needle).split(":")[0]}`;
const hover = async (name, needle) => (await editor.ask("hover", name, needle)).contents.value;

test("a name has the type, the definition and the completions of its own stage", async () => {
  assert.match(await hover("ch1.md", "net * ‸rate"), /rate: 2/);
  assert.match(await hover("ch2.md", "Number(‸rate"), /rate: "3"/);
  assert.match(await hover("ch1.md", "return <<the ‸total"), /net \* rate/);
  assert.deepEqual((await editor.ask("definition", "ch1.md", "net * ‸rate")).map(editor.show), [
    `${lineOf("ch1.md", "rate = 2")} rate`,
  ]);
  editor.type("ch1.md", "net * rate", "net * rate.to");
  const labels = (await editor.ask("completion", "ch1.md", "rate.to‸")).items.map(({ label }) => label);
  assert.deepEqual([labels.includes("toFixed"), labels.includes("toUpperCase")], [true, false]);
  editor.reset();
});

test("an error in a replaced part is shown there, and goes when it is fixed", async () => {
  editor.type("ch1.md", "net * rate", "net * rate.length");
  editor.type("ch2.md", "Number(rate)", "rate.toFixed()");
  await editor.shows("ch1.md", `TS2339 ${lineOf("ch1.md", "rate.length")} length`);
  await editor.shows("ch2.md", `TS2551 ${lineOf("ch2.md", "toFixed")} toFixed`);
  editor.reset();
  for (const name of ["ch1.md", "ch2.md", "ch10.md"]) await editor.shows(name);
});

test("renaming a declaration or a chunk changes every stage, from whichever it starts", async () => {
  for (const [name, needle, from, to] of [
    ["ch1.md", "const ‸rate", /(?<!the )\brate\b/g, "tax"],
    ["ch2.md", "Number(‸rate", /(?<!the )\brate\b/g, "tax"],
    ["ch10.md", "(‸net < 0", /\bnet\b/g, "amount"],
    ["ch1.md", "function ‸price", /\bprice(?=\(| })/g, "cost"],
    ["ch2.md", '"the ‸total', /the total/g, "the sum"],
  ]) {
    editor.apply(await editor.ask("rename", name, needle, { newName: to }));
    for (const one of ["ch1.md", "ch2.md", "ch10.md"])
      assert.equal(editor.textOf(one), BOOK[one].replace(from, to), needle);
    editor.reset();
  }
});
