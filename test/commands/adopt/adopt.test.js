import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { folder } from "../../helpers/support.js";

const BARE = { "litmap.json": '{ "markers": false, "map": "none" }' };
const SCRIPT = `#!/usr/bin/env node
import { a } from "./a.js";

/** Doubles. */
export function twice(n: number): number;
export function twice(n: number) { return n << 1 >> 0; } // A remark.

@sealed
export class Square {}
const text = \`
\\\`\\\`\\\`
<<not a reference>>
\`, { b } = a;
interface Square {}
twice(2);
export default 1;
`;

test("a script becomes a part for each declaration, and tangles to the same bytes and mode", () => {
  const project = folder({ ...BARE, "src/my shapes.ts": SCRIPT });
  fs.chmodSync(project.at("src/my shapes.ts"), 0o755);
  const { status, stdout, stderr } = project.litmap(["adopt", "src/my shapes.ts"]);
  assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "wrote src/my shapes.md\n", stderr: "" });
  const document = project.read("src/my shapes.md");
  assert.deepEqual(document.match(/(?<=^## `).*(?=`)/gm), ["twice", "Square", "text, b", "Square", "default"]);
  assert.match(document, /:twice\n\/\*\* Doubles.*A remark\.\n```.*:Square\n@sealed/s);
  project.remove("src/my shapes.ts");
  assert.equal(project.litmap(["tangle"]).stderr, "");
  assert.deepEqual(
    [project.read("src/my shapes.ts"), fs.statSync(project.at("src/my shapes.ts")).mode & 0o777],
    [SCRIPT, 0o755],
  );
});

for (const [kind, settings] of Object.entries({
  plain: {},
  Entangled: { "entangled.toml": "" },
  outputBase: { "litmap.json": '{ "outputBase": "document" }' },
})) {
  test(`several files go in one document, and are its outputs from then on: ${kind}`, () => {
    const files = {
      "a.py": "x = 1\n\n",
      "empty.txt": "",
      "notes.txt": "```\n~~~\n",
      "lib/broken.js": "function (\n",
      "lib/b.js": "const a = <b />;\n",
    };
    const project = folder({ ...files, ...settings });
    assert.equal(project.litmap(["adopt", ...Object.keys(files), "--out", "docs/all.md"]).stderr, "");
    for (const [name, text] of Object.entries(files)) assert.equal(project.litmap(["tangle", "-R", name]).stdout, text);
    assert.equal(project.litmap(["tangle", "--check"]).status, 0);
    project.edit("a.py", "1", "2").litmap(["stitch"]);
    project.edit("docs/all.md", "x = 2", "x = 3").litmap(["tangle"]);
    assert.equal(project.read("a.py"), "x = 3\n\n");
  });
}

test("nothing is written for a document that exists, an output, a binary file or code that cannot be spelled", () => {
  const project = folder({
    "a.py": "1\n",
    "a.md": "```py file=b.py\n1\n```\n",
    "b.py": "1\n",
    "c.bin": Buffer.from([0, 255]),
    "d.ts": "//| id: x\n",
  });
  const before = project.snapshot();
  for (const [name, message] of [
    ["a.py", /never overwrites a document/],
    ["b.py", /already generated from a\.md/],
    ["c.bin", /not UTF-8 text/],
    ["d.ts", /^d\.ts:1:1: error: this code cannot be adopted/],
  ]) {
    const { status, stderr } = project.litmap(["adopt", name]);
    assert.match(stderr, message);
    assert.deepEqual([status, project.snapshot()], [1, before]);
  }
});

test("other line ends, and a document that the project does not list, are warnings", () => {
  const { status, stderr } = folder({ "litmap.json": '{ "documents": [] }', "a.py": "1\r\n2" }).litmap([
    "adopt",
    "a.py",
  ]);
  assert.equal(status, 0);
  assert.match(
    stderr,
    /^a\.py:1:1: warning: litmap generates this file with LF.*a\.md:1:1: warning: litmap does not read this document/s,
  );
});
