import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { CLI, fence, folder, KILLER } from "../helpers/support.js";

const documentOf = (word) =>
  fence("ts file=src/a.ts", `${word}();`) + fence("py file=b.py", `${word}()`) + fence(`txt file=${word}.txt`, word);

function tangles(project, ...args) {
  const { status, stderr } = project.litmap(["tangle", ...args]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  return project;
}

const [OLD, NEW] = ["old", "new"].map((word) => tangles(folder({ "doc.md": documentOf(word) })));

/** A project that was tangled, and whose document has changed since. */
function outdated() {
  const project = folder();
  fs.cpSync(OLD.dir, project.dir, { recursive: true });
  return project.write({ "doc.md": documentOf("new") });
}

test("a tangle that is killed at any step leaves no file half written, and the next run recovers", () => {
  const killer = folder({ "killer.cjs": KILLER }).at("killer.cjs");
  const [before, after] = [OLD.snapshot(), NEW.snapshot()];
  let step = 1;
  for (; ; step++) {
    const project = outdated();
    const { signal } = project.exec(process.execPath, ["--require", killer, CLI, "tangle"], { env: { KILL_AT: step } });
    if (signal === null) break;
    for (const [name, text] of Object.entries(project.snapshot()))
      assert.ok(name.endsWith(".tmp") || text === before[name] || text === after[name], `step ${step}: ${name}`);
    assert.deepEqual(tangles(project).snapshot(), after, `step ${step}`);
  }
  assert.ok(step > 10);
});

test("a hand edit after a killed tangle is kept", () => {
  const project = outdated().write({ "killer.cjs": KILLER });
  project.exec(process.execPath, ["--require", "./killer.cjs", CLI, "tangle"], { env: { KILL_AT: 4 } });
  assert.match(
    project.write({ "b.py": "mine\n" }).litmap(["tangle"]).stderr,
    /b\.py has changed since litmap wrote it/,
  );
  assert.equal(project.read("b.py"), "mine\n");
});

test("tangles at once all succeed, and none loses what another has stored", async () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  const files = (word) => Object.fromEntries(names.map((name) => [`${name}.md`, fence(`txt file=${name}.txt`, word)]));
  const project = folder(files("one"));
  const atOnce = async (calls) => {
    for (const { status, stderr } of await Promise.all(
      calls.map((args) => project.finish(process.execPath, [CLI, "tangle", ...args])),
    ))
      assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  };
  await atOnce(names.map((name) => [`${name}.md`]));
  // These outputs have no map, so only the state knows them.
  project.write(files("two"));
  await atOnce([[], [], [], []]);
  assert.deepEqual(project.snapshot(), tangles(folder(files("two"))).snapshot());
});

test("a read-only folder stops the run before any output changes, and a read-only .litmap stops nothing", () => {
  // Root may write anywhere, so the command gives that up once it is loaded and looks at the document.
  const asUser = folder({
    "user.cjs": `const fs = require("node:fs"), { statSync } = fs;
fs.statSync = (file, ...rest) => (/doc\\.md$/.test(file) && process.getuid() === 0 && process.setuid(65534), statSync(file, ...rest));`,
  }).at("user.cjs");
  for (const readOnly of ["src", ".litmap"]) {
    const project = outdated();
    fs.chmodSync(path.dirname(project.dir), 0o755);
    for (const name of [".", "src", ".litmap", ".litmap/written"])
      fs.chmodSync(project.at(name), name === readOnly ? 0o555 : 0o777);
    const before = project.snapshot();
    const { status, stderr } = project.exec(process.execPath, ["--require", asUser, CLI, "tangle"]);
    fs.chmodSync(project.at(readOnly), 0o755);
    assert.match(
      stderr,
      readOnly === "src"
        ? /^doc\.md:1:\d+: error: cannot write src\/a\.ts: permission denied/
        : /warning: cannot save the record of generated files: permission denied/,
    );
    assert.deepEqual([status, project.snapshot()], readOnly === "src" ? [1, before] : [0, NEW.snapshot()]);
    assert.deepEqual(tangles(project).snapshot(), NEW.snapshot());
  }
});

test("whatever becomes of .litmap, a hand edit is kept, and the state is made again", () => {
  const damages = [
    (project) => project.write({ ".litmap/state.json": Buffer.from([0, 255, 123]) }),
    (project) => project.remove(".litmap/state.json") ?? project.write({ ".litmap/state.json/x": "" }),
    (project) => project.remove(".litmap/written") ?? project.write({ ".litmap/written": "" }),
    (project) =>
      project.write(
        Object.fromEntries(
          fs.readdirSync(project.at(".litmap/written")).map((name) => [`.litmap/written/${name}`, "junk"]),
        ),
      ),
    (project) => project.write({ ".litmap/lock/x": "" }),
  ];
  for (const damage of damages) {
    const project = folder();
    fs.cpSync(OLD.dir, project.dir, { recursive: true });
    damage(project).edit("src/a.ts", "old", "mine");
    const { status, stderr } = project.litmap(["tangle"]);
    assert.ok(status === 1 && /a\.ts has changed since litmap wrote it/.test(stderr) && !/junk/.test(stderr), stderr);
    tangles(project.edit("src/a.ts", "mine", "old"));
    assert.deepEqual(tangles(project.write({ "doc.md": documentOf("new") })).snapshot(), NEW.snapshot());
  }
});
