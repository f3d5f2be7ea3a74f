import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";

const editor = await edit();
beforeEach(editor.reset);

test("type errors and the documents' own errors follow the unsaved text, each once", async () => {
  await editor.isSound();
  editor.type("a.md", "log(mark, item);", "log(mark, item.length, absent);");
  editor.type("a.md", "side.toFixed();", "side.toFixed(true);\r\n<<nothing>>");
  const [inOneUse] = await editor.shows(
    "a.md",
    "TS2339 a.md:14 length",
    "TS2304 a.md:14 absent",
    "TS2345 a.md:34 true",
    "1 a.md:35 <<nothing>>",
  );
  assert.deepEqual(
    inOneUse.relatedInformation.map(({ message, location }) => `${message} ${editor.show(location)}`),
    ["this happens only where the chunk is used here a.md:9 <<report it>>"],
  );
  editor.reset();
  await editor.shows("a.md");
});

test("an edit to one document or plain file shows in another, and a broken chunk hides no other error", async () => {
  editor.type("b.nw", "height: number", "height: string");
  editor.type("a.md", "side.toFixed();", "if (side) {");
  await editor.shows("a.md", "TS2345 a.md:15 3", "TS2345 a.md:30 1", "TS1128 a.md:34 {");
  await editor.shows("b.nw", "TS2363 b.nw:11 height");
  editor.reset();
  editor.set("plain.ts", "export {};");
  await editor.shows("a.md", "TS2305 a.md:20 log");
});

test("files and settings that change on disk are picked up, with no word from the editor", async () => {
  const other = await edit({
    "a.md": '```ts file=a.ts\nimport "./b.js";\nexport const f = (x) => [\n<<value>>\n];\n```\n',
    "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "strict": false } }',
  });
  const { project } = other;
  await other.shows("a.md", 'TS2882 a.md:2 "./b.js"', "1 a.md:4 <<value>>");
  project.write({ "sub/b.nw": "<<b.ts>>=\nexport {};\n<<value>>=\nx\n" });
  await other.shows("a.md");
  project.edit("tsconfig.json", "false", "true");
  await other.shows("a.md", "TS7006 a.md:3 x");
  project.write({ "litmap.json": '{ "scope": 1 }' });
  await other.shows("litmap.json", "1 litmap.json:1 1");
  project.edit("litmap.json", "1", '"project"');
  await other.shows("litmap.json");
  project.edit("sub/b.nw", "<<b.ts>>", "<<c.ts>>");
  await other.shows("a.md", 'TS2882 a.md:2 "./b.js"', "TS7006 a.md:3 x");
});

test("Markdown without chunks gets nothing, and a document that is not yet saved gets all", async () => {
  editor.set("notes.md", "# Notes\n\n<<report it>>\n\n```ts title=x\nlet x: number = 'a';\n```\n");
  editor.set("new.md", "```ts file=new.ts\nlet x: number = 'a';\n```\n");
  await editor.shows("new.md", "TS2322 new.md:2 x");
  assert.deepEqual(
    [
      editor.published.has("notes.md"),
      await editor.ask("hover", "notes.md", "let ‸x"),
      await editor.ask("completion", "notes.md", "<<‸report"),
    ],
    [false, null, null],
  );
});
