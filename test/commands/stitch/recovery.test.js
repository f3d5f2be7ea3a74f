import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { CLI, fence, folder, KILLER, listen, until } from "../../helpers/support.js";

/** The edit moves a reference in one document and changes its chunk in the other, so half of it merges with nothing. */
const documentsOf = (opening, word) => ({
  "a.md": fence("py file=a.py", ...opening) + fence("py file=b.py", "<<body>>"),
  "b.md": fence("py name=body", `${word}()`),
});
const [OLD, NEW] = [documentsOf(["if a:", "  <<body>>"], "one"), documentsOf(["if b:", "    <<body>>"], "two")];

function tangled(files) {
  const project = folder(files);
  project.litmap(["tangle"]);
  return project;
}

const edited = () => tangled(OLD).write({ "a.py": "if b:\n    two()\n" });

test("a stitch that is killed at any step leaves each document whole, and the next finishes the job", () => {
  const killer = folder({ "killer.cjs": KILLER }).at("killer.cjs");
  const [start, end] = [edited(), tangled(NEW).snapshot()];
  let isHalfDone = false;
  for (let step = 1; ; step++) {
    const project = folder();
    fs.cpSync(start.dir, project.dir, { recursive: true });
    const { signal } = project.exec(process.execPath, ["--require", killer, CLI, "stitch"], { env: { KILL_AT: step } });
    if (signal === null) break;
    const versions = Object.keys(OLD).map((name) => [OLD, NEW].findIndex((one) => one[name] === project.read(name)));
    assert.ok(!versions.includes(-1), `step ${step}`);
    isHalfDone ||= versions[0] !== versions[1];
    const { status, stderr } = project.litmap(["stitch"]);
    assert.deepEqual([status, stderr, project.snapshot()], [0, "", end], `step ${step}`);
  }
  assert.ok(isHalfDone);
});

test("a document that changes while stitch is at work is left alone, and the next run merges both", () => {
  const project = edited().write({
    "meddler.cjs": `const fs = require("node:fs"), { fsyncSync } = fs;
fs.fsyncSync = (descriptor) => { fs.fsyncSync = fsyncSync; fs.appendFileSync("b.md", "Mine.\\n"); };`,
  });
  const { status, stderr } = project.exec(process.execPath, ["--require", "./meddler.cjs", CLI, "stitch"]);
  assert.match(stderr, /^b\.md:1:1: error: this document changed while litmap was running/);
  assert.deepEqual([status, project.read("a.md"), project.read("b.md")], [1, OLD["a.md"], `${OLD["b.md"]}Mine.\n`]);
  project.litmap(["stitch"]);
  assert.deepEqual([project.read("a.md"), project.read("b.md")], [NEW["a.md"], `${NEW["b.md"]}Mine.\n`]);
});

async function watched(t, project, command) {
  const child = project.start([command, "--watch"]);
  t.after(() => child.kill());
  const heard = listen(child);
  await until(() => heard.stdout.includes("watching"));
  return heard;
}

test("beside tangle --watch and a second stitch, every edit arrives", async (t) => {
  const project = folder({ "a.md": fence("py file=a.py", "start") });
  await watched(t, project, "tangle");
  const lines = ["start"];
  for (let round = 0; round < 6; round++) {
    fs.appendFileSync(project.at("a.py"), `line ${round}\n`);
    lines.push(`line ${round}`);
    for (const { status, stderr } of await Promise.all(
      [1, 2].map(() => project.finish(process.execPath, [CLI, "stitch"])),
    ))
      assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    assert.deepEqual(
      [project.read("a.md"), project.read("a.py")],
      [fence("py file=a.py", ...lines), `${lines.join("\n")}\n`],
    );
  }
});

test("--watch works in both directions, in hidden folders too, and ignores its own writes", async (t) => {
  const project = folder({ "a.md": fence("yml file=.ci/a.yml", "one") });
  const heard = await watched(t, project, "stitch");
  const rounds = () => heard.stdout.match(/watching/g).length;
  project.write({ ".ci/new": "two\n" });
  fs.renameSync(project.at(".ci/new"), project.at(".ci/a.yml"));
  await until(() => rounds() === 2);
  assert.equal(project.read("a.md"), fence("yml file=.ci/a.yml", "two"));
  project.write({ "a.md": fence("yml file=.ci/a.yml", "three") + fence("txt file=b.txt", "b") });
  await until(() => rounds() === 3);
  assert.equal(project.read(".ci/a.yml"), "three\n");
  project.write({ "b.txt": "B\n" });
  await until(() => project.read("a.md").includes("\nB\n"));
  await until(() => rounds() === 4);
  // A round for its own writes would come before the one that this starts.
  project.write({ "c.md": fence("txt file=last.txt", "c") });
  await until(() => project.has("last.txt") && rounds() > 4);
  assert.deepEqual([rounds(), heard.stderr], [5, ""]);
});

test("--watch waits for a save that comes in pieces", async (t) => {
  const project = folder({ "a.md": fence("py file=a.py", "one", "<<rest>>") + fence("py name=rest", "two") });
  const heard = await watched(t, project, "stitch");
  const file = fs.openSync(project.at("a.py"), "w");
  for (const piece of ["ONE\n", "two\n"]) {
    await setTimeout(400);
    fs.writeSync(file, piece);
  }
  fs.closeSync(file);
  await until(() => heard.stdout.includes("stitched"));
  assert.deepEqual(
    [project.read("a.md"), heard.stderr],
    [fence("py file=a.py", "ONE", "<<rest>>") + fence("py name=rest", "two"), ""],
  );
});
