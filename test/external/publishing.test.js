// Woven Markdown, in GitHub's parser and in VitePress.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BOOK } from "../helpers/book.js";
import { linkToolSet } from "../helpers/external-tools.js";
import { fence, folder, ROOT } from "../helpers/support.js";
import { readPage } from "../helpers/woven.js";

const NAME = "a <b> {{ c }} | `d` *e* $f$ :g: é_h";

function book() {
  const odd = `| In a table |\n| - |\n| <<${NAME}>> |\n\n::: tip\nSee <<the total>> and [\`price\`].\n:::\n\n~~~ts name="${NAME}" hidden\n{{ code }}\n~~~\n\n${fence("text file=odd.txt", `<<${NAME}>>`)}${fence("text file=odd.txt", "more")}`;
  return folder({ ...BOOK, "index.md": "# Start\n", "ch10.md": `${BOOK["ch10.md"]}\n${odd}` });
}

/** The names stay text, and each link between the pages leads to an anchor. */
function assertReadable(pages) {
  const read = new Map(pages.map((file) => [path.parse(file).name, readPage(file).all]));
  const links = [...read].flatMap(([name, elements]) =>
    elements.flatMap(({ href = "" }) => {
      const [, page = name, anchor] = /^(?:\.\/(\w+)\.\w+)?#(chunk-.*)/.exec(href) ?? [];
      return anchor ? [[page, decodeURI(anchor)]] : [];
    }),
  );
  assert.ok(links.length > 15);
  assert.deepEqual(
    links.filter(([page, anchor]) => !read.get(page).some(({ id }) => id === anchor)),
    [],
  );
  const lastText = (name) => read.get("ch10").findLast(({ tag }) => tag === name).text;
  assert.deepEqual([lastText("td"), lastText("summary")], [`⟨${NAME}⟩`, `⟨${NAME}⟩ ≡`]);
}

const CHAPTERS = ["ch1", "ch2", "ch10"];

test("GitHub's parser shows the names as text, and every link leads to an anchor", () => {
  const project = book();
  assert.equal(project.litmap(["weave", "--format=markdown", "--out-dir=out", "--strict"]).stderr, "");
  for (const name of CHAPTERS)
    project.write({
      [`${name}.html`]: project.exec("cmark-gfm", ["--unsafe", "-e", "table", `out/${name}.md`]).stdout,
    });
  assertReadable(CHAPTERS.map((name) => project.at(`${name}.html`)));
});

test("VitePress builds the documents with the manual's recipe", () => {
  const [, recipe] = /^```js.*\n(\/\/ \.vitepress\/config\.js\n[\s\S]*?)```/m.exec(
    fs.readFileSync(`${ROOT}docs/publishing.md`, "utf8"),
  );
  const project = linkToolSet(book(), "vitepress").write({ ".vitepress/config.js": recipe });
  const { status, stdout, stderr } = project.exec(process.execPath, [
    "node_modules/vitepress/bin/vitepress.js",
    "build",
  ]);
  assert.equal(status, 0, stdout + stderr);
  assertReadable(CHAPTERS.map((name) => project.at(`.vitepress/dist/${name}.html`)));
});
