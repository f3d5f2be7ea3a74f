import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { fence, folder, listen, until } from "../helpers/support.js";

const MAIN = fence("ts file=a.ts", "<<steps>>") + fence("ts #steps", "one();");

/** The watcher may rename or remove a file between our listing the folder and reading it. Then we look again. */
function snapshotOfBusy(project) {
  try {
    return project.snapshot();
  } catch (thrown) {
    if (thrown.code === "ENOENT") return snapshotOfBusy(project);
    throw thrown;
  }
}

async function watching(t, files, args = []) {
  const project = folder(files);
  const child = project.start(["tangle", "--watch", ...args]);
  t.after(() => child.kill());
  const heard = listen(child);
  await until(
    () => heard.stdout.includes("watching"),
    () => heard.stderr,
  );

  /** Waits until the folder is what a clean run on its documents gives. */
  async function settles(cleanArgs = args) {
    const inputs = Object.entries(snapshotOfBusy(project)).filter(([name]) => /\.(?:md|nw|json)$/.test(name));
    const clean = folder(Object.fromEntries(inputs));
    assert.equal(clean.litmap(["tangle", ...cleanArgs]).status, 0);
    await until(
      () => isDeepStrictEqual(snapshotOfBusy(project), clean.snapshot()),
      () => JSON.stringify([snapshotOfBusy(project), heard]),
    );
  }

  return { project, heard, settles };
}

for (const [kind, config] of Object.entries({
  found: {},
  listed: { "litmap.json": '{ "documents": ["*.md", "more/**/*.nw"] }' },
})) {
  test(`a chunk continued in another ${kind} document follows its adding, editing and deleting`, async (t) => {
    const { project, settles } = await watching(t, { ...config, "a.md": MAIN });
    project.write({ "more/deep/b.nw": "<<steps>>=\ntwo();\n<<own/b.ts>>=\nb();\n" });
    await settles();
    assert.match(project.read("a.ts"), /two/);
    for (const step of ["3", "4", "5"])
      project.write({ "more/deep/b.nw": `<<steps>>=\nstep${step}();\n<<own/b.ts>>=\nb();\n` });
    await settles();
    assert.match(project.read("a.ts"), /step5/);
    project.remove("more");
    await settles();
    assert.equal(project.has("own"), false);
  });
}

test("named documents are followed through an editor's rename, a deletion and a return", async (t) => {
  const second = fence("ts #steps", "two();") + fence("ts file=b.ts", "b();");
  const { project, settles } = await watching(t, { "a.md": MAIN, "sub/b.md": second }, ["a.md", "sub/b.md"]);
  project.write({ "sub/b.tmp": second.replace("two", "saved") });
  fs.renameSync(project.at("sub/b.tmp"), project.at("sub/b.md"));
  await settles();
  project.remove("sub/b.md");
  await settles(["a.md"]);
  project.write({ "sub/b.md": second });
  await settles();
});

test("an error is reported, and watching goes on, through a change of configuration too", async (t) => {
  const { project, heard, settles } = await watching(t, {
    "litmap.json": '{ "documents": ["a.md"] }',
    "a.md": MAIN,
    "sub/b.md": fence("ts #steps", "two();"),
  });
  project.edit("a.md", "<<steps>>", "<<stpes>>");
  await until(() => heard.stderr.includes("a.md:2:1: error"));
  project.edit("a.md", "<<stpes>>", "<<steps>>").edit("litmap.json", '"a.md"', '"a.md", "sub"');
  await settles();
  project.edit("sub/b.md", "two", "three");
  await settles();
  assert.match(project.read("a.ts"), /three/);
});

test("of 2,000 documents, only the one that changed is read again", async (t) => {
  const documents = Array.from({ length: 2000 }, (_, n) => [`docs/${n % 40}/${n}.md`, fence("txt file=all.txt", n)]);
  const spy =
    'const fs = require("node:fs"), { readFileSync } = fs;\nfs.readFileSync = (file, ...rest) => (/\\.md$/.test(file) && console.error(file), readFileSync(file, ...rest));';
  const project = folder({ ...Object.fromEntries(documents), "spy.cjs": spy });
  const child = project.start(["tangle", "--watch"], { env: { NODE_OPTIONS: "--require ./spy.cjs" } });
  t.after(() => child.kill());
  const heard = listen(child);
  await until(() => heard.stdout.includes("watching") && heard.stderr.split("\n").length > 2000);
  heard.stderr = "";
  project.edit("docs/7/7.md", "7", "seven");
  await until(() => project.read("all.txt").includes("seven") && heard.stderr !== "");
  assert.deepEqual([...new Set(heard.stderr.trim().split("\n"))], [project.at("docs/7/7.md")]);
});

test("a save that comes in two pieces, or right after another, is not missed", async (t) => {
  const { project, settles } = await watching(t, { "a.md": MAIN });
  for (const gap of [8, 20, 40]) {
    project.write({ "a.md": MAIN.replace("one", `first${gap}`) });
    await setTimeout(gap);
    fs.appendFileSync(project.at("a.md"), fence("ts #steps", `second${gap}();`));
    await settles();
    assert.match(project.read("a.ts"), new RegExp(`second${gap}`));
  }
});

test("a document is followed although its path looks like an editor's backup", async (t) => {
  const { project, settles } = await watching(t, { "docs~/a.md": MAIN });
  project.edit("docs~/a.md", "one", "two");
  await settles();
  assert.match(project.read("a.ts"), /two/);
});
