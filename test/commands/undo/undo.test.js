import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { fence, folder } from "../../helpers/support.js";

const DOC =
  fence("ts file=a.ts", "one();", "<<shared>>") +
  fence("py file=b.py", "<<shared>>") +
  fence("ts name=shared", "two()");

function runs(project, ...args) {
  const { status, stdout, stderr } = project.litmap(args);
  assert.equal(status, 0, stderr);
  return stdout;
}

function tangled() {
  const project = folder({ "a.md": DOC, "own.ts": "export const own = 1;\r\n" });
  runs(project, "tangle");
  return project;
}

/** Each has a change to the project, and the command that then changes a document, discards an edit or deletes a file. */
const RUNS = {
  "a stitch": [(project) => project.edit("a.ts", "two", "three"), ["stitch"]],
  "a discarded edit": [(project) => project.edit("b.py", "two", "mine"), ["tangle", "--force"]],
  "a deletion": [(project) => project.edit("a.md", "file=a.ts", "name=a"), ["tangle"]],
  "an adoption": [() => {}, ["adopt", "own.ts"]],
  "an updated test": [
    (project) => project.write({ "t.md": fence('ts test="adds"', "1 + 1; // => 3") }),
    ["test", "--update"],
  ],
};

describe("undo restores every file, and names it, after", () => {
  for (const [name, [change, args]] of Object.entries(RUNS))
    test(name, () => {
      const project = tangled();
      change(project);
      const before = project.snapshot();
      project.litmap(args);
      const after = project.snapshot();
      const changed = Object.keys({ ...before, ...after }).filter((file) => before[file] !== after[file]);
      assert.notDeepEqual(changed, []);
      assert.deepEqual(runs(project, "undo").match(/\S+$/gm).sort(), changed.sort());
      assert.deepEqual(project.snapshot(), before);
      assert.match(project.litmap(["undo"]).stderr, /nothing to undo/);
    });
});

test("an edit that was brought back merges with what the documents gained before it was discarded", () => {
  const project = tangled().edit("a.ts", "one", "mine").edit("a.md", "two", "theirs");
  for (const args of [["tangle", "--force"], ["undo"], ["stitch"]]) runs(project, ...args);
  assert.equal(project.read("a.md"), DOC.replace("one", "mine").replace("two", "theirs"));
});

test("a deleted file that was brought back stays", () => {
  const project = tangled().edit("a.md", "file=b.py", "name=b");
  for (const command of ["tangle", "undo", "tangle"]) runs(project, command);
  assert.equal(project.read("b.py"), "two()\n");
});

test("undo changes nothing if a file has changed since, and says where the old content is", () => {
  const project = tangled().edit("a.ts", "one", "mine");
  runs(project, "stitch");
  const before = project.edit("a.md", "```ts", "New prose.\n\n```ts").snapshot();
  const { status, stderr } = project.litmap(["undo"]);
  assert.equal(status, 1);
  assert.match(stderr, /^a\.md.*has changed since/);
  assert.equal(project.read(/is in (\S+)/.exec(stderr)[1]), DOC);
  assert.deepEqual(project.snapshot(), before);
});

test("the last 20 runs are kept, and an ordinary tangle is not one of them", () => {
  const project = tangled();
  for (let run = 1; run <= 21; run++) runs(project.write({ "b.py": `edit ${run}\n` }), "tangle", "--force");
  runs(project.edit("a.md", "one", "other"), "tangle");
  assert.equal(fs.readdirSync(project.at(".litmap/undo")).length, 20);
  runs(project, "undo");
  assert.equal(project.read("b.py"), "edit 21\n");
});
