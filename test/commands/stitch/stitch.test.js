import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { FORMATS, fence, folder, spell, where } from "../../helpers/support.js";

function tangled(files) {
  const project = folder(files);
  assert.equal(project.litmap(["tangle"]).status, 0);
  return project;
}

function stitches(project, ...args) {
  const { status, stdout, stderr } = project.litmap(["stitch", ...args]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  return stdout;
}

function refuses(project, ...args) {
  const before = project.snapshot();
  const { status, stderr } = project.litmap(["stitch", ...args]);
  assert.deepEqual([status, project.snapshot()], [1, before]);
  return stderr;
}

const CHUNKS = { "a.ts": "function f() {\n  <<the body>>\n}", "the body": "one();\ntwo();" };

for (const format of FORMATS) {
  test(`an edit is merged with the document's own changes, in .${format}`, () => {
    const name = `a.${format}`;
    const project = tangled({ [name]: spell(format, CHUNKS) });
    project.edit("a.ts", "two", "deux").write({ [name]: `More.\n${spell(format, CHUNKS).replace("one", "un")}` });
    assert.match(project.litmap(["tangle"]).stderr, /run litmap stitch/);
    assert.equal(stitches(project), `stitched ${name}\nwrote a.ts\nwrote a.ts.map\n`);
    assert.equal(project.read(name), `More.\n${spell(format, { ...CHUNKS, "the body": "un();\ndeux();" })}`);
    assert.deepEqual([project.litmap(["tangle", "--check"]).status, stitches(project)], [0, "nothing to stitch\n"]);
  });
}

test("--check prints a diff and writes nothing", () => {
  const project = tangled({ "a.md": fence("py file=a.py", "one", "two") }).edit("a.py", "two", "2\n3");
  const before = project.snapshot();
  const { status, stdout } = project.litmap(["stitch", "--check"]);
  assert.deepEqual([status, project.snapshot()], [1, before]);
  assert.equal(stdout, "--- a.md\n+++ a.md\n@@ -1,4 +1,5 @@\n ```py file=a.py\n one\n-two\n+2\n+3\n ```\n");
});

test("markers and the map's comment are ignored wherever they are, and one in a string is code", () => {
  const project = tangled({ "a.md": spell("md", CHUNKS) });
  const [first, ...rest] = project.read("a.ts").match(/^\/\/#.*/gm);
  const text = `function f() { ${first}\n    ${rest[0]}\n  one();\n  two(\`\n${first}\n\`);\n}\n${rest.at(-1)}\nf();`;
  stitches(project.write({ "a.ts": text.replaceAll("\n", "\r\n") }));
  assert.equal(
    project.litmap(["tangle", "-R", "a.ts"]).stdout,
    `function f() {\n  one();\n  two(\`\n${first}\n\`);\n}\nf();\n`,
  );
});

test("a conflict names both places, and no other file's edit is written", () => {
  const project = tangled({ "a.md": spell("md", CHUNKS), "b.md": fence("py file=b.py", "b") });
  project.edit("a.ts", "two", "mine").edit("a.md", "two", "theirs").edit("b.py", "b", "c");
  const stderr = refuses(project);
  assert.ok(
    stderr.startsWith(`a.ts:${where(project.read("a.ts"), "mine")}: error: this code was changed both`),
    stderr,
  );
  assert.ok(stderr.includes(`a.md:${where(project.read("a.md"), "theirs")}: `), stderr);
});

test("one edited copy changes the others, which are listed, and two that differ conflict", () => {
  const project = tangled({
    "a.md":
      spell("md", { "a.ts": "<<x>>\nif (a) {\n  <<x>>\n}", "b.ts": "<<x>>", x: "one();" }) +
      fence("ts test=t", "<<x>>"),
  });
  const stdout = stitches(project.edit("a.ts", "one", "two"));
  const lineOf = (name, needle) => where(project.read(name), needle).split(":")[0];
  assert.deepEqual(stdout.match(/(?<=the edit to <<x>> also changes ).*/g), [
    `a.ts:${lineOf("a.ts", "  two")}`,
    `b.ts:${lineOf("b.ts", "two")}`,
    `a.md:${where(project.read("a.md"), "```ts test")} (<<test: t>>)`,
  ]);
  project.edit("a.ts", "  two", "  three").edit("b.ts", "two", "four");
  assert.match(
    refuses(project),
    new RegExp(
      `^b\\.ts:${where(project.read("b.ts"), "four")}: error: two copies.*a\\.ts:${lineOf("a.ts", "three")}:`,
      "s",
    ),
  );
  stitches(project.edit("b.ts", "four", "three"));
  assert.match(project.read("a.md"), /^three\(\);$/m);
});

test("with no record, a file is refused unless --force takes it, or its map shows what it was", () => {
  const project = tangled({ "a.md": fence("py file=a.py", "one") + fence("ts file=a.ts", "one;") });
  project.remove(".litmap");
  assert.match(
    refuses(project.edit("a.py", "one", "two").edit("a.ts", "one", "two")),
    /^a\.md:1:\d+: error: a\.py already exists.*- one\n +\+ two.*--force/s,
  );
  stitches(project, "a.ts");
  assert.deepEqual(
    [project.read("a.md"), project.read("a.py")],
    [fence("py file=a.py", "one") + fence("ts file=a.ts", "two;"), "two\n"],
  );
  stitches(project, "--force");
  assert.match(project.read("a.md"), /a\.py\ntwo\n/);
});

test("an old output is in doubt, a missing one is written, and an empty one is refused", () => {
  const project = tangled({ "a.md": fence("py file=a.py", "one") + fence("py file=b.py", "b") });
  project.edit("a.md", "one", "two").litmap(["tangle"]);
  project.write({ "a.py": "one\n" }).remove("b.py");
  assert.match(refuses(project), /cannot tell which of them changed.*- two\n +\+ one.*stitch --force.*tangle --force/s);
  project.remove("a.py");
  assert.equal(stitches(project), "wrote a.py\nwrote b.py\n");
  assert.match(refuses(project.write({ "a.py": "" })), /a\.py is empty/);
});

test("a deleted expansion is a warning at its chunk, which stays", () => {
  const project = tangled({ "a.md": spell("md", CHUNKS) });
  const { status, stderr } = project.write({ "a.ts": "function f() {\n}\n" }).litmap(["stitch"]);
  assert.equal(status, 0);
  assert.match(stderr, /^a\.md:\d+:1: warning: the code of <<the body>> was deleted/);
  assert.match(project.read("a.md"), /one\(\);\ntwo/);
});

test("a document keeps its mode, its link and each line's own end", () => {
  const project = folder({ "real/a.txt": "P\r\n```py file=a.py\none\r\ntwo\n```\r" });
  fs.symlinkSync("real/a.txt", project.at("a.md"));
  fs.chmodSync(project.at("a.md"), 0o640);
  project.litmap(["tangle"]);
  stitches(project.write({ "a.py": "one\nmid\n2\n" }));
  assert.equal(project.read("real/a.txt"), "P\r\n```py file=a.py\none\r\nmid\n2\n```\r");
  assert.deepEqual(
    [fs.lstatSync(project.at("a.md")).isSymbolicLink(), fs.statSync(project.at("a.md")).mode & 0o777],
    [true, 0o640],
  );
  fs.chmodSync(project.at("a.md"), 0o444);
  assert.match(refuses(project.write({ "a.py": "3\n" })), /read-only/);
});

test("a character that the document's encoding lacks is refused, and so is an output that is not UTF-8", () => {
  const project = tangled({ "a.md": Buffer.from(`Café\n${fence("py file=a.py", "one")}`, "latin1") });
  assert.match(refuses(project.write({ "a.py": "one 🧵\n" })), /^a\.md:3:5: error: the edited code cannot be saved/);
  assert.match(refuses(project.write({ "a.py": Buffer.from("é\n", "latin1") })), /a\.py is not UTF-8/);
});

test("an edit that was copied into the document is no refusal, whatever else has changed there", () => {
  const project = tangled({ "a.md": spell("md", CHUNKS) });
  project
    .write({ "a.ts": `${project.read("a.ts")}f();\n` })
    .edit("a.md", "}\n", "}\nf();\n")
    .edit("a.md", "one", "un");
  assert.equal(project.litmap(["tangle"]).stderr, "");
  assert.match(project.read("a.ts"), /un\(\).*\nf\(\);\n\/\/# source/s);
});
