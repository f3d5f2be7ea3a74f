import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

const hover = async (name, needle) => (await editor.ask("hover", name, needle))?.contents.value;

test("a name shows its type and documentation, in either format and in a test", async () => {
  assert.equal(await hover("b.nw", "wid‸th *"), "```ts\n(parameter) width: number\n```");
  assert.match(
    await hover("a.md", "ar‸ea(2"),
    /area\(width: number, height: number\): number\n.*\n```\n\nWidth times height\.$/,
  );
  assert.equal(await hover("a.md", "=> si‸de"), "```ts\nconst side: 4\n```");
  assert.equal(await hover("a.md", "The pr‸ose"), undefined);
});

test("a name in a chunk that is used twice shows both its types, over its own word", async () => {
  const { contents, range } = await editor.ask("hover", "a.md", "mark, it‸em");
  assert.deepEqual(contents.value.match(/item: \w+/g), ["item: string", "item: number"]);
  assert.equal(editor.show({ uri: editor.uriOf("a.md"), range }), "a.md:14 item");
});

test("a reference shows its expansion, from the unsaved text", async () => {
  editor.type("b.nw", "width * height", "width * height /* ``` */");
  assert.equal(await hover("b.nw", "return <<the‸ product"), "````ts\nwidth * height /* ``` */\n````");
  assert.match(await hover("b.nw", "<<sha‸pes.ts>>="), /\n {2}return width \* height/);
});

test("a broken chunk and a half-typed fence leave the rest working, and so does a chunk that nothing uses yet", async () => {
  editor.type("a.md", "side.toFixed();", "side.toFixed(<<absent>>\r\nif (");
  editor.set(
    "a.md",
    `${editor.textOf("a.md")}\r\n\`\`\`ts name=draft\r\nconst drafted = [1];\r\n\`\`\`\r\n\r\n\`\`\`ts name="`,
  );
  assert.match(await hover("a.md", "const ma‸rk"), /const mark: "/);
  assert.match(await hover("a.md", "si‸de.toFixed"), /const side: 4/);
  assert.match(await hover("a.md", "dra‸fted"), /const drafted: number\[\]/);
});

test("a fence that is not closed yet takes nothing from the chunk after it", async () => {
  for (const typed of ["```", '```ts name="new']) {
    editor.set("a.md", editor.project.read("a.md").replace("```ts file", `${typed}\r\n\r\n$&`));
    assert.match(await hover("a.md", "fir‸st("), /function first\(item: string\)/);
    await editor.shows("a.md", `2 a.md:3 ${typed}`);
  }
});
