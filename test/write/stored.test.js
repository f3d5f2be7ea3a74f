import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { folder } from "../helpers/support.js";

/** A project as format 1 stores it after a tangle, a build and a weave. It is never made again: a new format adds a file. */
const STORED = JSON.parse(fs.readFileSync(new URL("../fixtures/stored-1.json", import.meta.url), "utf8"));

const COMMANDS = [
  [["tangle"], "src/a.ts"],
  [["build"], "dist/src/a.js"],
  [["weave", "--no-types"], "site/b.html"],
];

/** The stored project, after an edit that changes every one of its products. */
const edited = () => folder(STORED).edit("b.nw", "111", "222");

function replaces(project, args, file) {
  const { status, stderr } = project.litmap(args);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  assert.match(project.read(file), /\b222\b/);
}

describe("what format 1 stored", () => {
  test("is known by its state, also where a file has no map", () => {
    replaces(edited(), ["tangle"], "notes.txt");
  });

  test("is removed once no document names it, apart from an output, which may have been adopted", () => {
    const project = folder(STORED).edit("a.md", "src/a.ts", "src/z.ts");
    project.remove("b.nw");
    project.edit("a.md", "<<the number>>", "1");
    assert.match(project.litmap(["tangle"]).stderr, /^src\/a\.ts.* warning: .* it was kept/m);
    assert.match(project.read("src/a.ts"), /^[^#]*111[^#]*$/);
    for (const file of ["src/a.ts", "notes.txt"]) project.remove(file);
    for (const [args, file] of COMMANDS) {
      assert.equal(project.litmap(args).status, 0);
      assert.equal(project.has(file), false, file);
    }
  });

  test("is known by its seals, without the state", () => {
    const project = edited();
    project.remove(".litmap");
    project.remove("notes.txt");
    for (const [args, file] of COMMANDS) replaces(project, args, file);
  });

  test("keeps its hand edits", () => {
    const project = edited();
    for (const [args, file] of COMMANDS) {
      const text = `by hand\n${STORED[file]}`;
      assert.equal(project.write({ [file]: text }).litmap(args).status, 1);
      assert.equal(project.read(file), text);
    }
  });
});

/**
 * What the last release with format 1 left: `own.ts` was adopted, `a.py` and `b.ts` have edits that are yet to be
 * stitched, and a stitch of `a.py` was killed after it had written the first of two documents.
 */
const STITCHING = JSON.parse(fs.readFileSync(new URL("../fixtures/stored-1-stitch.json", import.meta.url), "utf8"));

describe("what format 1 stored in the middle of a stitch", () => {
  const stitches = (project) => {
    const { status, stderr } = project.litmap(["stitch"]);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    return project;
  };

  test("is finished, with the edit that was waiting and what the documents have gained since", () => {
    const project = folder(STITCHING).edit("b.md", "first = 1", "first = 10");
    assert.equal(project.litmap(["tangle"]).status, 1);
    stitches(project);
    assert.equal(project.litmap(["tangle", "-R", "a.py"]).stdout, "x = 10\ny = 20\n");
    assert.match(project.read("b.md"), /first = 10;\n.*middle.*\n.*last = 30;/);
    assert.equal(JSON.parse(project.read(".litmap/state.json")).version, 2);
    assert.equal(project.litmap(["tangle", "--check"]).status, 0);
  });

  test("never loses the adopted file", () => {
    const project = stitches(folder(STITCHING));
    project.remove("own.md");
    assert.equal(project.litmap(["tangle"]).status, 0);
    assert.equal(project.read("own.ts"), "export const own = 1;\n");
  });
});
