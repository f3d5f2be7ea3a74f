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

  test("is removed by its state once no document names it", () => {
    const project = folder(STORED).edit("a.md", "src/a.ts", "src/z.ts");
    project.remove("b.nw");
    project.edit("a.md", "<<the number>>", "1");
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
