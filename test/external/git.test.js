// Committed outputs in clones, worktrees and branches.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { cloneOf, commitAll, git, tryGit } from "../helpers/git.js";
import { CLI, fence, folder } from "../helpers/support.js";

const DOC = fence("ts file=a.ts", "one();") + fence("py file=b.py", "first = 1", "middle = 2", "last = 3");

function runs(project, ...args) {
  const { status, stdout, stderr } = project.litmap(args);
  assert.equal(status, 0, stderr);
  return stdout + stderr;
}

function committed(files = {}) {
  const project = folder({ "litmap.json": "{}", "a.md": DOC, ...files });
  runs(project, "tangle");
  return commitAll(project);
}

/** With no git on the path, a command that started it would say so. */
const withoutGit = (project, ...args) => project.litmap(args, { env: { PATH: project.dir } });

test("with nothing in doubt, git is not needed, and otherwise its failure is reported", () => {
  const project = committed();
  for (const [one, edit, command] of [
    [cloneOf(project), () => {}, "tangle"],
    [project, () => project.edit("a.md", "one", "two").edit("a.md", "= 1", "= 10"), "tangle"],
    [project, () => project.edit("a.ts", "two", "three").edit("b.py", "= 3", "= 30"), "stitch"],
  ]) {
    edit();
    const { status, stderr } = withoutGit(one, command);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  }
  git(project, "checkout", "b.py");
  const { status, stderr } = withoutGit(project, "stitch");
  assert.equal(status, 1);
  assert.match(stderr, /cannot tell which of them changed, because git .* failed/);
});

test("sync names each tracked file that it updates, and no other", () => {
  const project = committed({ "litmap.json": '{ "sync": true }', ".gitignore": "a.ts*\n" });
  project.write({ "a.md": DOC.replace("one();", "1;").replace("= 1", "= 10") });
  assert.equal(runs(project, "run", "a.ts"), "litmap: updated b.py\n");
  git(project, "update-index", "--index-version", "4");
  assert.equal(
    runs(project.edit("a.md", "= 10", "= 11").edit("a.md", "1;", "2;"), "run", "a.ts"),
    "litmap: updated b.py\n",
  );
});

for (const settings of ["{}", '{ "map": "inline" }', '{ "map": "none" }'])
  test(`a fresh clone finds and removes an orphan, with ${settings}`, () => {
    const project = committed({ "litmap.json": settings, "gone.md": fence("ts file=gone.ts", "gone();") });
    runs(project, "tangle", "--out-dir", "copy");
    commitAll(project).remove("gone.md");
    project.remove("copy/gone.ts");
    const clone = cloneOf(commitAll(project));
    assert.match(clone.litmap(["tangle", "--check"]).stderr, /gone\.ts is left over/);
    runs(clone, "tangle");
    assert.deepEqual([clone.has("gone.ts"), clone.has("copy/a.ts")], [false, true]);
  });

for (const name of ["own.ts", "own.py"])
  test(`a teammate keeps the adopted ${name}, on a branch from before the adoption and once its document is gone`, () => {
    const project = committed({ "litmap.json": '{ "map": "none" }', [name]: "own = 1\n" });
    git(project, "branch", "plain");
    runs(project, "adopt", name);
    const clone = cloneOf(commitAll(project));
    clone.remove(name);
    runs(clone, "tangle");
    git(clone, "checkout", "-q", "plain");
    runs(clone, "tangle");
    assert.equal(git(clone, "status", "--short"), "");
    git(clone, "checkout", "-q", "main");
    runs(clone, "tangle");
    clone.remove("own.md");
    runs(clone, "tangle");
    assert.equal(clone.read(name), "own = 1\n");
  });

test("an output that was committed without a tangle is stale, and one that was committed with an edit is edited", () => {
  const project = committed();
  const stale = cloneOf(commitAll(project.edit("a.md", "= 1", "= 10")));
  runs(stale, "tangle");
  assert.match(stale.read("b.py"), /first = 10/);
  const edited = cloneOf(commitAll(project.edit("b.py", "= 3", "= 30")));
  assert.equal(edited.litmap(["tangle"]).status, 1);
  runs(edited, "stitch");
  assert.match(edited.read("a.md"), /first = 10\n.*\nlast = 30/);
});

test("a conflict in an output is replaced once the document is resolved, unless someone has edited the file", () => {
  const project = committed();
  for (const [branch, value] of [
    ["side", "5"],
    ["main", "6"],
  ]) {
    git(project, "checkout", "-q", ...(branch === "side" ? ["-b"] : []), branch);
    runs(project.edit("a.md", "= 1", `= ${value}`), "tangle");
    commitAll(project);
  }
  assert.equal(tryGit(project, "merge", "side").status, 1);
  const conflicted = project.write({ "a.md": DOC.replace("= 1", "= 11") }).read("b.py");
  assert.match(project.edit("b.py", "= 3", "= 30").litmap(["tangle"]).stderr, /has a merge conflict/);
  runs(project.write({ "b.py": conflicted }), "tangle");
  assert.match(project.read("b.py"), /^first = 11\n/);
});

test("stitch works from a hook in a linked worktree, in a folder whose name is not ASCII", () => {
  const project = folder({ "é/litmap.json": "{}", "é/a.md": DOC });
  project.litmap(["tangle"], { cwd: "é" });
  commitAll(project).write({
    ".git/hooks/pre-commit": `#!/bin/sh\n(cd é && "${process.execPath}" "${CLI}" stitch) && git add -u\n`,
  });
  fs.chmodSync(project.at(".git/hooks/pre-commit"), 0o755);
  const worktree = folder();
  git(project, "worktree", "add", "-q", worktree.dir);
  git(worktree.edit("é/b.py", "= 1", "= 10"), "commit", "-qam", "edit");
  assert.match(git(worktree, "show", "HEAD:é/a.md"), /first = 10/);
});

test("a clone with core.autocrlf stays clean, and its edits are stitched", () => {
  const clone = cloneOf(committed(), "-c", "core.autocrlf=true");
  assert.equal(runs(clone, "tangle"), "");
  clone.remove(".litmap");
  runs(clone.edit("b.py", "= 1", "= 10").edit("a.md", "= 3", "= 30"), "stitch");
  assert.match(clone.read("a.md"), /first = 10\r\n.*\r\nlast = 30\r\n/);
});
