import assert from "node:assert/strict";
import { test } from "node:test";
import { weaveMarkdown } from "../../../dist/weave-markdown.js";
import { BOOK } from "../../helpers/book.js";
import { fence, folder } from "../../helpers/support.js";

const weave = (project, ...args) => project.litmap(["weave", "--format=markdown", "--out-dir=out", ...args]);

test("chunks get a caption, a plain fence and links, and all else keeps its bytes", () => {
  const text = (list, mention, last) =>
    `\ufeff---\ntitle: <<sum>>\n---\n\nSome   *prose*: ${mention} \`<<none>>\`, ![x](<img/a b.png>).\n\n${list}\n::: tip\n${fence("ts ignore", "<<sum>>")}:::\n${last}`.replaceAll(
      "\n",
      "\r\n",
    );
  const project = folder({
    "litmap.json": "{}",
    "img/a b.png": "picture",
    "a.md": text(
      "- ```ts file=a.ts\n  export const a = <<sum>> @<< 1;\n  ```\n  After.\n",
      "<<sum>>, [`a`], [see <<sum>>](b.md), @<<x>>,",
      "",
    ),
    "sub/b é.md": `Before.\n${fence("ts", "//| id: sum", "1 + 2")}`,
  });
  assert.equal(weave(project).status, 0);
  const sum = "[⟨sum⟩](./sub/b%20é.md#chunk-sum)";
  const list = `- <a id="chunk-a-ts"></a><b>⟨a.ts⟩</b> ≡\n\n  \`\`\`ts\n  export const a = <<sum>> << 1;\n  \`\`\`\n\n  <small>Uses ${sum}.</small>\n\n  After.\n`;
  assert.equal(
    project.read("out/a.md"),
    text(list, `${sum}, [\`a\`](#chunk-a-ts), [see ⟨sum⟩](b.md), &lt;&lt;x>>,`, ""),
  );
  assert.equal(
    project.read("out/sub/b é.md"),
    `Before.\n\n<a id="chunk-sum"></a><b>⟨sum⟩</b> ≡\n\n${fence("ts", "1 + 2")}\n<small>Used in [⟨a.ts⟩](../a.md#chunk-a-ts).</small>\n`,
  );
  assert.equal(project.read("out/img/a b.png"), "picture");
  assert.equal(weaveMarkdown(project.at("a.md"), project.read("a.md")), project.read("out/a.md"));
});

test("a replacement is a diff with the whole below it, and a hidden block is collapsed", () => {
  const project = folder(BOOK);
  weave(project);
  assert.match(
    project.read("out/ch2.md"),
    /<b>⟨the total⟩<\/b> is replaced\n\n```diff\n-net \* rate\n\+net \* Number\(rate\)\n```\n\n<details>\n<summary>Show whole<\/summary>\n\n```ts\nnet \* Number\(rate\)\n```\n\n<\/details>\n\n<small>Used in .* Replaces the version in \[ch1\.md\]\(\.\/ch1\.md#chunk-the-total\)/,
  );
  assert.match(
    project.read("out/ch1.md"),
    /<details>\n<summary><a id="chunk-main-ts"><\/a><b>⟨main\.ts⟩<\/b> ≡<\/summary>\n\n```ts\n/,
  );
});

test("a plain file is linked on GitHub if the package names its repository, and else only named", () => {
  const project = folder({
    "a.md": `[\`size\`]\n\n${fence("ts source=src/a.ts#size", "export const size = 1;")}`,
    "src/a.ts": "\nexport const size = 1;\n",
  });
  const expected = (name, file) =>
    `${name}\n\n<small>From ${file}, \`size\`</small>\n\n${fence("ts", "export const size = 1;")}`;
  weave(project);
  assert.equal(project.read("out/a.md"), expected("`size`", "`src/a.ts`"));
  weave(
    project.write({
      "package.json": '{ "repository": { "url": "git+https://github.com/o/r.git", "directory": "lib" } }',
    }),
  );
  const url = "(https://github.com/o/r/blob/HEAD/lib/src/a.ts#L2)";
  assert.equal(project.read("out/a.md"), expected(`[\`size\`]${url}`, `[\`src/a.ts\`]${url}`));
});

test("noweb is converted if its prose is Markdown, and else left out with a warning", () => {
  const project = folder({
    "a.nw": "# Title\n\nSee [[x]] in [[<<a.py>>]], @<<.\n<<a.py>>=\nx = 1\n@ %def x\nThe end.\n",
    "b.nw": "\\section{One}\n",
    "c.md": "[More](a.nw#title)\n",
  });
  assert.match(
    weave(project).stderr,
    /^b\.nw:1:1: warning: this document is left out, because its prose is not Markdown/,
  );
  assert.equal(
    project.read("out/a.md"),
    `# Title\n\nSee \`x\` in [⟨a.py⟩](#chunk-a-py), &lt;&lt;.\n\n<a id="chunk-a-py"></a><b>⟨a.py⟩</b> ≡\n\n${fence("py", "x = 1")}\nThe end.\n`,
  );
  assert.deepEqual([project.read("out/c.md"), project.has("out/b.md")], ["[More](./a.md#title)\n", false]);
});

test("the folder is never read as documents, and only unedited files in it are replaced", () => {
  for (const settings of ["{}", '{ "documents": ["**/*.md"] }']) {
    const project = folder({ "litmap.json": settings, "a.md": fence("js", "1; //=> 1"), "gone.md": "Soon.\n" });
    weave(project);
    project.remove("gone.md");
    assert.equal(weave(project).stdout, "wrote 1 file in out, and removed 1\n");
    assert.match(project.litmap(["test", "--examples"]).stdout, /^1 passed/m);
    project.remove(".litmap");
    assert.equal(weave(project.write({ "a.md": "New.\n" })).status, 0);
    assert.match(weave(project.write({ "out/a.md": "Mine.\n" })).stderr, /out\/a\.md already exists, and was edited/);
  }
  assert.match(weave(folder({ "out/a.md": fence("ts file=a.ts", "1") })).stderr, /out holds out\/a\.md/);
});

test("the README is the front page, and another generator's include line is warned of", () => {
  const text = `# Sums\n\n<<< @/a.ts\n\n${fence("rust", "{{#include a.rs}}")}${fence("md", "<<< @/shown.ts")}`;
  const project = folder({ "README.md": text, "b.md": "# Other\n" });
  const { stderr } = project.litmap(["weave", "--no-types"]);
  assert.deepEqual(stderr.match(/^README\.md:\d+(?=.*includes a file)/gm), ["README.md:3", "README.md:6"]);
  assert.equal(project.read("site/index.html"), project.read("site/README.html"));
  assert.match(project.read("site/litmap/contents.html"), />Other</);
});

test("the site links mentions and names, and shows a quotation with its source", () => {
  const project = folder({
    "a.md": `[\`size\`] and \`twice\`.\n\n${fence("ts source=b.ts#size", "export const size = 1;")}${fence("ts file=a.ts", "export const twice = 2;")}`,
    "b.ts": "\nexport const size = 1;\n",
  });
  assert.equal(project.litmap(["weave", "--strict"]).status, 0);
  const page = project.read("site/a.html");
  assert.match(page, /href="litmap\/files\/b\.ts\.html#L2" data-type="\w+"><code>size<.*href="#def-twice" data-type/);
  assert.match(page, /class="chunk quotation">.*href="litmap\/files\/b\.ts\.html#L2">.*data-type/s);
});
