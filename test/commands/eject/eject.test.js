import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, linkPackages, spell } from "../../helpers/support.js";

const LIBRARY = {
  "package.json":
    '{\n\t"type": "module",\n\t"scripts": {\n\t\t"test": "vitest run"\n\t},\n\t"devDependencies": {\n\t\t"vitest": "4"\n\t},\n\t"prettier": {\n\t\t"useTabs": true\n\t}\n}\n',
  "src/a.ts": "export const a = 1 << 2;\n\nexport function f() {}\n",
  "src/a.js": "export const b = 1;\n",
  "src/deep/c.ts": "export {};\n",
};

const sourcesOf = (project) => Object.keys(LIBRARY).slice(1).map(project.read);

test("init and adopt change no source, pass the format check and name what tools need, and eject leaves", () => {
  const project = linkPackages(folder(LIBRARY), "litmap", "prettier");
  const before = sourcesOf(project);
  assert.match(project.litmap(["init"]).stdout, /Vitest: add litmap\(\).*\n.*"pretest": "litmap tangle"/);
  assert.equal(
    project.litmap(["adopt", "src"]).stdout.split("\n\n")[0],
    "wrote src/a.md\nwrote src/a.ts.md\nwrote src/deep/c.md",
  );
  assert.deepEqual([sourcesOf(project), project.has("hello.md")], [before, false]);
  const check = project.exec(process.execPath, ["node_modules/prettier/bin/prettier.cjs", "--check", "."]);
  assert.equal(check.status, 0, check.stderr);

  assert.equal(project.litmap(["eject"]).stderr, "");
  assert.doesNotMatch(project.read("src/a.ts.md"), /name=|file=/);
  project.remove("src/a.ts.md");
  project.litmap(["tangle"]);
  assert.deepEqual(sourcesOf(project), before);
});

test("eject takes only what is named, keeps shared chunks, and can be undone", () => {
  const text = (file, own) =>
    [
      `> ${fence(`ts${file} title="A"`, "<<own>>", "<<shared>>").replace(/\n(?=.)/g, "\n> ")}`,
      fence("ts", ...own, "const own = 1;"),
      fence("{.ts #shared}", "const shared = 2;"),
      fence("ts file=b.ts", "<<shared>>"),
    ].join("\nProse.\n\n");
  const project = folder({ "a.md": text(" file=a.ts", ["//| id: own"]) });
  project.litmap(["tangle"]);
  const before = project.snapshot();
  assert.equal(project.litmap(["eject", "a.ts"]).stdout, "ejected a.ts\nupdated a.md\n");
  assert.deepEqual(
    [project.read("a.md"), project.read("a.ts"), project.has("a.ts.map")],
    [text("", []), "const own = 1;\nconst shared = 2;\n", false],
  );
  assert.equal(project.litmap(["undo"]).status, 0);
  assert.deepEqual(project.snapshot(), before);
  assert.equal(project.litmap(["tangle", "--check"]).status, 0);
});

test("a file that another output includes stays a chunk, under its name", () => {
  const project = folder({ "a.md": fence("sh file=a.sh mode=755", "a") + fence("sh file=b.sh", "<<a.sh>>") });
  project.litmap(["eject", "a.sh"]);
  assert.deepEqual([project.read("a.sh"), project.read("a.md").split("\n")[0]], ["a\n", "```sh name=a.sh"]);
});

test("an edit that is not in the documents stops eject, and so does a file that is not generated", () => {
  const project = folder({ "a.md": spell("md", { "a.py": "x = 1" }), "b.py": "" });
  project.litmap(["tangle"]);
  const before = project.edit("a.py", "1", "2").snapshot();
  assert.match(project.litmap(["eject"]).stderr, /error: .*a\.py.*litmap stitch/s);
  assert.match(project.litmap(["eject", "b.py"]).stderr, /b\.py is not generated from a document/);
  assert.deepEqual(project.snapshot(), before);
});

test("for noweb it names the chunks to delete, and the file stays when they are gone", () => {
  const project = folder({ "a.nw": spell("nw", { "a.ts": "<<n>>;", n: "1" }) });
  project.litmap(["tangle"]);
  assert.deepEqual(project.litmap(["eject"]).stderr.match(/delete <<.*?>>/g), ["delete <<a.ts>>", "delete <<n>>"]);
  project.write({ "a.nw": "Prose.\n" }).litmap(["tangle"]);
  assert.equal(project.read("a.ts"), "1;\n");
});

test("a hook may pass tangle --check whatever is staged", () => {
  const project = folder({
    "litmap.json": '{ "documents": ["./..."] }',
    "a.md": spell("md", { "a.ts": "1;" }),
    ".github/template.md": spell("md", { "b.ts": "" }),
    ".changeset/note.md": "A note.\n",
    "plain.ts": "",
  });
  project.litmap(["tangle", "a.md", ".changeset/note.md"]);
  const check = (...names) => project.litmap(["tangle", "--check", ".github/template.md", "plain.ts", ...names]).status;
  assert.deepEqual([check(), check("a.md"), check("a.ts")], [0, 0, 0]);
  project.edit("a.md", "1;", "2;");
  assert.deepEqual([check(), check("a.md"), check("a.ts")], [0, 1, 1]);
});
