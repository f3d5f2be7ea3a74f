// A tangle skips work that an earlier one vouches for. It must still give what a tangle without that memory gives.
import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { settledStampOf } from "../../build/src/platform/stamps.js";
import { CLI, fence, folder, until } from "../helpers/support.js";

const FILES = {
  "litmap.json": '{ "sync": true }',
  "a.md": fence("ts file=src/a.ts", "<<steps>>") + fence("ts #steps", "console.log(1);"),
  "b.md": fence("ts file=b.ts", "export const b = 1;") + fence("sh file=go.sh mode=755", "true"),
};
const LOGS_READS = `const fs = require("node:fs"), { readFileSync } = fs;
fs.readFileSync = (file, ...rest) => (/\\.(md|ts|map|sh)$/.test(file) && console.log("read", require("node:path").basename(file)), readFileSync(file, ...rest));`;

const litmap = (project, args, options) => project.finish(process.execPath, [CLI, ...args], options);

/** A file is not trusted until its times are in the past. */
const stampsSettle = (project) =>
  until(() =>
    [".", ...fs.readdirSync(project.dir, { recursive: true })].every(
      (name) => settledStampOf(project.at(name)) !== undefined,
    ),
  );

/** A project whose last tangle had nothing to do. */
async function settled(args = ["tangle"], options = {}) {
  const project = folder(FILES);
  assert.equal((await litmap(project, args, options)).stderr, "");
  await stampsSettle(project);
  await litmap(project, args, options);
  return project;
}

async function filesRead(project) {
  project.write({ "log.cjs": LOGS_READS });
  const { stdout } = await project.finish(process.execPath, ["-r", "./log.cjs", CLI, "tangle"]);
  return [...new Set(stdout.match(/(?<=^read ).*/gm))].sort();
}

/** Changes a file, and leaves its size and its time of modification as they were. */
function editUnseen(project, name, from, to) {
  const { atimeMs, mtimeMs } = fs.statSync(project.at(name));
  project.edit(name, from, to);
  fs.utimesSync(project.at(name), atimeMs / 1000, mtimeMs / 1000);
}

const CHANGES = {
  "an edit to a document that keeps its size and time": (project) => editUnseen(project, "a.md", "(1)", "(2)"),
  "prose that only moves the code": (project) => project.write({ "a.md": `Hello.\n\n${FILES["a.md"]}` }),
  "indentation that only moves the columns": (project) =>
    project.write({ "b.md": FILES["b.md"].replace(/^(?=.)/gm, " ") }),
  "a new document that adds to a chunk": (project) => project.write({ "c.md": fence("ts #steps", "console.log(3);") }),
  "a deleted document": (project) => project.remove("b.md"),
  "a renamed document": (project) => fs.renameSync(project.at("b.md"), project.at("c.md")),
  "a document that git now ignores": (project) =>
    project.write({ ".gitignore": "b.md\n", "c.md": fence("ts file=b.ts", "b;") }),
  "a hand edit that keeps the size and time": (project) => editUnseen(project, "b.ts", "b = 1", "b = 2"),
  "an edited map": (project) => editUnseen(project, "b.ts.map", "b.md", "x.md"),
  "a deleted output": (project) => project.remove("src/a.ts"),
  "a deleted map": (project) => project.remove("src/a.ts.map"),
  "a changed mode": (project) => fs.chmodSync(project.at("go.sh"), 0o644),
  "a new mode in the document": (project) => project.edit("b.md", "755", "700"),
  "a changed setting": (project) => project.write({ "litmap.json": '{ "sync": true, "markers": false }' }),
  "an unknown setting": (project) => project.write({ "litmap.json": '{ "sync": true, "synk": 1 }' }),
  "deleted state": (project) => project.remove(".litmap/state.json"),
  "deleted copies": (project) => project.remove(".litmap/written"),
  "a folder that is now a link to another": (project) => {
    project.write({ "other/a.ts": "mine();\n" }).remove("src");
    fs.symlinkSync("other", project.at("src"));
  },
};

async function outcome(project, args, options) {
  const result = await litmap(project, args, options);
  const mode = project.has("go.sh") && fs.statSync(project.at("go.sh")).mode;
  const state = fs.readdirSync(project.at(".litmap"), { recursive: true }).sort();
  return { ...result, mode, state, files: project.snapshot() };
}

describe("a tangle that has a receipt", { concurrency: 4 }, () => {
  test("reads no document and no output when nothing has changed, and only the changed output after an edit", async () => {
    const project = await settled();
    assert.deepEqual(await filesRead(project), []);
    project.edit("a.md", "(1)", "(2)");
    assert.deepEqual(await filesRead(project), ["a.md", "a.ts", "a.ts.map", "b.md"]);
  });

  for (const [name, change] of Object.entries(CHANGES)) {
    test(`does not miss ${name}`, async () => {
      // A cache folder cannot be made below a file.
      const uncached = { env: { TMPDIR: CLI } };
      const [project, plain] = [await settled(), folder(FILES)];
      await litmap(plain, ["tangle"], uncached);
      change(project);
      change(plain);
      await stampsSettle(project);
      assert.deepEqual(await outcome(project, ["tangle"]), await outcome(plain, ["tangle"], uncached));
    });
  }

  test("does not answer for other flags", async () => {
    const project = await settled();
    await litmap(project, ["tangle", "--no-markers"]);
    assert.doesNotMatch(project.read("b.ts"), /#line/);
    assert.equal((await litmap(project, ["tangle", "--check"])).status, 1);
  });

  test("repeats a warning each time", async () => {
    const project = (await settled()).write({ "c.md": fence("ts #unused", "x;") });
    await stampsSettle(project);
    for (const round of [1, 2, 3]) assert.match((await litmap(project, ["tangle"])).stderr, /<<unused>>/, `${round}`);
  });

  test("still stops sync at a hand edit", async () => {
    const project = await settled(["run", "a.md"]);
    editUnseen(project, "b.ts", "b = 1", "b = 2");
    const { status, stderr } = await litmap(project, ["run", "a.md"]);
    assert.equal(status, 1);
    assert.match(stderr, /litmap stitch/);
  });
});
