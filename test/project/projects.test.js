import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { fence, folder, ROOT } from "../helpers/support.js";

const part = (text) => fence("txt file=all.txt", text);

function printed(project, args = [], options = {}) {
  const { stdout, stderr, status } = project.litmap(["tangle", "-R", "all.txt", ...args], options);
  assert.deepEqual({ stderr, status }, { stderr: "", status: 0 });
  return stdout.trim().split("\n").join(" ");
}

test("with no list and no arguments, all documents are read in path order, less what is hidden or ignored", () => {
  const skipped = ["node_modules/p/x.md", ".hidden/x.md", "built/x.md", "sub/draft.md", "nested/x.md"];
  const project = folder({
    ...Object.fromEntries(skipped.map((name) => [name, part(name)])),
    ".gitignore": "built/\ndraft*.md\n",
    "sub/.gitignore": "!draft-kept.md\n",
    "nested/litmap.json": "{}",
    "b.markdown": part("b"),
    "A.MD": part("A"),
    "sub/draft-kept.md": part("kept"),
    "c.noweb": "<<all.txt>>=\nc\n",
  });
  fs.symlinkSync("b.markdown", project.at("link.md"));
  assert.equal(printed(project), "A b c kept");
  assert.equal(printed(project, ["c.noweb", "sub", "A.MD", "./A.MD"]), "c kept A");
});

test("the root is found from the first document, and outputs are relative to it", () => {
  const project = folder({
    "p/litmap.json": "{}",
    "p/docs/a.md": fence("ts file=src/a.ts", "1"),
    "q/a.md": fence("ts file=b.ts", "1"),
    "third/keep": "",
  });
  assert.equal(
    project.litmap(["tangle", "../p/docs/a.md"], { cwd: "third" }).stdout,
    "wrote ../p/src/a.ts\nwrote ../p/src/a.ts.map\n",
  );
  assert.match(project.read("p/src/a.ts"), /^\/\/#line 2 "\.\.\/docs\/a\.md"\n/);
  project.litmap(["tangle", "../p/docs/a.md", "--out-dir", "out"], { cwd: "third" });
  assert.match(project.read("third/out/src/a.ts"), /^\/\/#line 2 "\.\.\/\.\.\/\.\.\/p\/docs\/a\.md"\n/);
  project.litmap(["tangle", "../q/a.md"], { cwd: "third" });
  assert.ok(project.has("third/b.ts"));
});

test("listed documents are all read, and arguments choose among them", () => {
  const project = folder({
    "litmap.json": '{ "documents": ["docs/**/*.md", "[id].md", "!**/old.md"], /* why */ }',
    "docs/a.md": fence("txt file=a.txt", "<<shared>>"),
    "docs/b.md": fence("txt file=b.txt", "b"),
    "[id].md": fence("txt #shared", "s"),
    "docs/old.md": fence("txt #shared", "old"),
  });
  assert.equal(project.litmap(["tangle", "[id].md"]).stdout, "wrote a.txt\n");
  assert.equal(project.read("a.txt"), "s\n");
  const { status, stderr } = project.litmap(["tangle", "docs/old.md"]);
  assert.equal(status, 2);
  assert.match(stderr, /not one of the documents listed/);
});

test('"scope": "document" keeps names apart', () => {
  const own = (name) => fence(`txt file=${name}.txt`, "<<x>>") + fence("txt #x", name);
  const project = folder({ "litmap.json": '{ "scope": "document" }', "a.md": own("a"), "b.md": own("b") });
  project.litmap(["tangle"]);
  assert.deepEqual([project.read("a.txt"), project.read("b.txt")], ["a\n", "b\n"]);
  assert.equal(project.litmap(["tangle", "-R", "x", "b.md"]).stdout, "b\n");
});

test("errors in a configuration are located", () => {
  for (const [name, text, message, status] of [
    ["litmap.json", '{\n  "scope" "x" }', "2:11: error: invalid JSON: colon expected", 1],
    ["litmap.json", '{ "scope": "file" }', '1:12: error: "scope" must be "project" or "document"', 1],
    ["litmap.json", '{ "documents": ["a.md", 1] }', '1:25: error: "documents" must be a list of paths or globs', 1],
    ["litmap.json", '{ "documets": [] }', '1:3: warning: unknown setting "documets" is ignored', 0],
    [
      "litmap.json",
      '{ "documents": ["a.md", "b.md"] }',
      '1:25: warning: "b.md" does not match any .md or .nw document',
      0,
    ],
    ["entangled.toml", 'version = "2"\nwatch_list = [', "2:", 1],
    [
      "entangled.toml",
      'version = "2"\n[markers]\nopen = "x"',
      "2:2: warning: Entangled's markers setting is not supported",
      0,
    ],
  ]) {
    const project = folder({ [name]: text, "a.md": part("a") });
    const result = project.litmap(["tangle"]);
    assert.ok(result.stderr.startsWith(`${name}:${message}`), result.stderr);
    assert.deepEqual([result.status, project.has("all.txt")], [status, status === 0]);
  }
});

test("each setting of the schema is one that litmap takes", () => {
  const { properties } = JSON.parse(fs.readFileSync(`${ROOT}/litmap.schema.json`, "utf8"));
  const settings = Object.fromEntries(Object.entries(properties).map(([key, { examples }]) => [key, examples[0]]));
  assert.deepEqual(Object.keys(settings), [
    "$schema",
    "documents",
    "stages",
    "scope",
    "markers",
    "map",
    "outputBase",
    "sync",
    "tests",
    "examples",
    "weave",
  ]);
  const listed = { "README.md": "", "intro.md": "", "chapters/1.md": "" };
  assert.equal(printed(folder({ ...listed, "litmap.json": JSON.stringify(settings), "docs/a.md": part("a") })), "a");
});

test("every encoding gives the clean file's output and map", () => {
  const text = `Café “quoted”\n\n${fence("ts file=a.ts", 'const s = "é€"; <<x>>')}${fence("ts #x", "f();")}`;
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const codes = { "“": 0x93, "”": 0x94, "€": 0x80 };
  const windows = Buffer.from(Array.from(text, (character) => codes[character] ?? character.charCodeAt(0)));
  const results = [
    text,
    `\ufeff${text}`,
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    utf16,
    Buffer.from(utf16).swap16(),
    windows,
  ].map((saved) => {
    const project = folder({ "a.md": saved });
    return [project.litmap(["tangle"]).stderr.split("\n")[0], project.read("a.ts"), project.read("a.ts.map")];
  });
  const [, ...clean] = results[0];
  assert.deepEqual(results.pop(), [
    "a.md:1:4: warning: the file is not UTF-8, so it is read as Windows-1252",
    ...clean,
  ]);
  for (const result of results) assert.deepEqual(result, ["", ...clean]);
});

describe("an Entangled project", () => {
  const TOML = 'version = "2.0"\nwatch_list = ["docs/**/*.md"]\nignore_list = ["README.md"]\n';
  const code = ["# see <<body>> and @<<x>>", "def f():", "    <<body>>", "    <<none>>", "<<not one>>"];
  const doc = fence("{.python file=a.py}", ...code) + fence("{.python #body}", "a", "", "b") + fence("{.python #none}");
  const expected = "# see <<body>> and @<<x>>\ndef f():\n    a\n\n    b\n<<not one>>\n";
  const annotated = `# ~/~ begin <<docs/a.md#a.py>>[init]\n${expected.replace("    a\n\n    b\n", "    # ~/~ begin <<docs/a.md#body>>[init]\n    a\n    \n    b\n    # ~/~ end\n")}# ~/~ end`;
  const files = {
    "entangled.toml": TOML,
    "docs/a.md": doc,
    "docs/README.md": fence("{.python file=a.py}", "no"),
    "other.md": fence("{.python file=a.py}", "no"),
  };

  test("has Entangled's lists and its rule for references, also beside a litmap.json or from a Dhall file", () => {
    const { "entangled.toml": _, ...documents } = files;
    const dhall = { ...documents, "entangled.dhall": '{ watchList = ["docs/a.md"] : List Text }' };
    for (const given of [files, { ...files, "litmap.json": "{}" }, dhall]) {
      const project = folder(given);
      assert.equal(project.litmap(["tangle"]).stderr, "");
      assert.equal(project.read("a.py"), expected);
    }
  });

  test("has outputs that count as ours, unless they were edited", () => {
    const project = folder({ ...files, "a.py": annotated });
    assert.equal(project.litmap(["tangle", "--check"]).status, 0);
    assert.equal(project.litmap(["tangle"]).status, 0);
    assert.equal(project.read("a.py"), expected);
    assert.equal(folder({ ...files, "a.py": annotated.replace("    b", "    mine") }).litmap(["tangle"]).status, 1);
  });

  test("may have private names, and refer to another document's", () => {
    const project = folder({
      "entangled.toml": 'version = "2.0"\nnamespace_default = "private"',
      "a.md": fence("{.txt file=all.txt}", "<<x>>", "<<sub/b.md::x>>") + fence("{.txt #x}", "a"),
      "sub/b.md": fence("{.txt #x}", "b"),
    });
    assert.equal(printed(project), "a b");
  });

  test("is warned of chunks and settings that only Entangled would read", () => {
    const text = "---\nentangled:\n  namespace: n\n---\n\n    ``` {.py file=b.py}\n    ```\n";
    const { stderr } = folder({ ...files, "docs/b.md": text }).litmap(["tangle"]);
    assert.match(
      stderr,
      /^docs\/b\.md:2:1: warning: Entangled's settings in front matter[\s\S]*^docs\/b\.md:6:5: warning: this block is not a chunk/m,
    );
  });
});

test("a linked worktree below the root is not searched, and a submodule is", () => {
  const project = folder({
    "a.md": part("own"),
    "trees/fix/.git": "gitdir: /repo/.git/worktrees/fix\n",
    "trees/fix/a.md": part("copy"),
    "vendor/.git": "gitdir: ../.git/modules/vendor\n",
    "vendor/a.md": part("submodule"),
  });
  assert.equal(printed(project), "own submodule");
});

test("documents that share a chunk, and are listed in another order than they are joined in, get a warning", () => {
  const settings = { "litmap.json": '{ "documents": ["intro.md", "advanced.md"] }' };
  const project = folder({ ...settings, "intro.md": part("first"), "advanced.md": part("second") });
  const { stderr } = project.litmap(["tangle"]);
  assert.equal(project.read("all.txt"), "second\nfirst\n");
  assert.match(stderr, /^intro\.md:1:\d+: warning: .*comes after the one in advanced\.md/);
  assert.equal(project.write({ "advanced.md": fence("txt file=other.txt", "x") }).litmap(["tangle"]).stderr, "");
});
