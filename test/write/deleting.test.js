import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder } from "../helpers/support.js";

const OWN = "export const own = 1;\n";

test("an adopted file outlives its document, also where only its map says that it was adopted", () => {
  const project = folder({ "own.ts": OWN, "other.md": fence("ts file=other.ts", "other();") });
  project.litmap(["adopt", "own.ts"]);
  const copy = folder(project.snapshot());
  assert.equal(copy.litmap(["tangle"]).stdout.includes("own.ts"), false);
  for (const one of [project, copy]) {
    one.remove("own.md");
    const { status, stderr } = one.litmap(["tangle"]);
    assert.deepEqual([status, stderr, one.read("own.ts"), one.has("own.ts.map")], [0, "", OWN, false]);
  }
});

test("an empty block never empties a file that litmap did not create, even with --force", () => {
  const project = folder({ "a.md": fence("ts file=./own.ts"), "own.ts": OWN });
  for (const args of [[], ["--force"]]) {
    const { status, stderr } = project.litmap(["tangle", ...args]);
    assert.deepEqual([status, project.read("own.ts")], [1, OWN]);
    assert.match(stderr, /would empty own\.ts/);
    assert.doesNotMatch(stderr, /--force/);
  }
});

test("sync names the files that it deletes", () => {
  const project = folder({
    "litmap.json": '{ "sync": true }',
    "a.md": fence("ts file=a.ts", "1;"),
    "b.md": fence("py file=b.py", "1"),
  });
  assert.equal(project.litmap(["run", "a.md"]).stderr, "");
  project.remove("b.md");
  assert.equal(project.litmap(["run", "a.md"]).stderr, "litmap: removed b.py\n");
});

test("conflict markers enter no document, by stitch --force or by adopt", () => {
  const conflict = "<<<<<<< HEAD\none\n=======\ntwo\n>>>>>>> side\n";
  const project = folder({ "a.md": fence("py file=a.py", "one"), "a.py": conflict, "b.py": conflict });
  const before = project.snapshot();
  for (const args of [
    ["stitch", "--force"],
    ["adopt", "b.py"],
  ])
    assert.match(project.litmap(args).stderr, /\.py:1:1: error: .*merge conflict/);
  assert.deepEqual(project.snapshot(), before);
});
