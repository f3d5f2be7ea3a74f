import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { folder, frames, linkPackages, ROOT, where } from "../helpers/support.js";

const project = folder();
fs.cpSync(`${ROOT}/examples`, project.dir, { recursive: true });

test("critical-path.md charts the dinner", () => {
  const { stdout, stderr } = project.litmap(["run", "critical-path.md", "--", "dinner.txt"]);
  assert.equal(stderr, "");
  assert.deepEqual(stdout.split("\n"), [
    `chop-onions  |${"#".repeat(5)}`,
    `simmer-sauce |${" ".repeat(5)}${"#".repeat(30)}`,
    `boil-water   |${"=".repeat(8)}${".".repeat(17)}`,
    `boil-pasta   |${" ".repeat(8)}${"=".repeat(10)}${".".repeat(17)}`,
    `make-salad   |${"=".repeat(12)}${".".repeat(23)}`,
    `serve        |${" ".repeat(35)}###`,
    "38 minutes in all",
    "",
  ]);
});

test("critical-path.md refuses a circle, at its own line", () => {
  const { stderr } = project.litmap(["run", "critical-path.md"], { input: "egg 1 after hen\nhen 1 after egg\n" });
  assert.match(stderr, /a circle: egg after hen after egg/);
  assert.equal(
    frames(stderr, project.dir)[0],
    `critical-path.md:${where(project.read("critical-path.md"), "new Error(`a circle")}`,
  );
});

test("the examples pass their own tests, but for the one that fails on purpose", () => {
  const summaries = ["critical-path.md", "wrap.nw", "adder.md"].map((name) =>
    project.litmap(["test", name]).stdout.split("\n").at(-2),
  );
  assert.deepEqual(summaries, ["3 passed, 0 failed", "2 passed, 0 failed", "0 passed, 1 failed"]);
});

test("the examples have no type errors, and the library passes its tests", () => {
  linkPackages(project, "@types");
  for (const cwd of [".", "duration"])
    assert.match(project.litmap(["check"], { cwd }).stdout, /^no errors; checked the types of [1-9]/);
  assert.match(project.litmap(["test"], { cwd: "duration" }).stdout, /\n3 passed, 0 failed\n$/);
});

test("wrap.nw sets paragraphs evenly", () => {
  const { stdout, stderr } = project.litmap(["run", "wrap.nw", "--", "6"], {
    input: "aaa bb cc ddddd\n\n\nfar-too-long é\n",
  });
  assert.deepEqual({ stdout, stderr }, { stdout: "aaa\nbb cc\nddddd\n\nfar-too-long\né\n", stderr: "" });
});
