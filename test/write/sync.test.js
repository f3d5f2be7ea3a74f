import assert from "node:assert/strict";
import { test } from "node:test";
import { edit } from "../helpers/lsp-editor.js";
import { CLI, fence, folder, listen, until } from "../helpers/support.js";

const READER =
  '// @ts-ignore\nimport { readFileSync } from "node:fs";\nexport const sql = readFileSync(new URL("db/schema.sql", import.meta.url), "utf8");\nconsole.log(sql.trim());';
const FILES = {
  "package.json": '{ "type": "module" }',
  "litmap.json": '{ "sync": true, "documents": ["./..."] }',
  "a.md": fence("ts file=src/main.ts", READER) + fence("ts test=t", 'import "./src/main.js";'),
  "b.md": fence("sql file=src/db/schema.sql", "select 1;") + fence("txt file=notes.txt", "n"),
};

for (const args of [["run", "a.md"], ["test", "a.md"], ["debug", "a.md"], ["check"], ["build"]]) {
  test(`${args[0]} writes the outputs first, and stops at a hand edit`, () => {
    const project = folder(FILES);
    const first = project.litmap(args, { input: "" });
    assert.deepEqual([first.status, first.stderr, project.read("src/db/schema.sql")], [0, "", "select 1;\n"]);
    const { status, stderr } = project.write({ "notes.txt": "mine\n" }).litmap(args, { input: "" });
    assert.deepEqual([status, project.read("notes.txt")], [1, "mine\n"]);
    assert.match(stderr, /^b\.md:4:\d+: error: notes\.txt has changed.*litmap stitch/s);
  });
}

test("the loader syncs too, also a project that an import leads into, and removes what is no longer defined", () => {
  const inner = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`lib/${name}`, text]));
  const project = folder({ ...inner, "use.mjs": 'import "./lib/src/main.js";' });
  assert.equal(project.node(["use.mjs"]).stdout, "select 1;\n");
  project
    .write({ "lib/b.md": fence("sql file=src/db/schema.sql", "select 2;"), "lib/plain.js": "" })
    .node(["plain.js"], { cwd: "lib" });
  assert.deepEqual([project.read("lib/src/db/schema.sql"), project.has("lib/notes.txt")], ["select 2;\n", false]);
});

test("without a list, a named document gets the files of the others", () => {
  assert.equal(folder({ ...FILES, "litmap.json": '{ "sync": true }' }).litmap(["run", "a.md"]).stdout, "select 1;\n");
});

test("many runs at once all see the current files", async () => {
  const project = folder(FILES);
  for (const sql of ["select 1;", "select 2;"]) {
    project.write({ "b.md": fence("sql file=src/db/schema.sql", sql) });
    for (const result of await Promise.all(
      [1, 2, 3, 4].map(() => project.finish(process.execPath, [CLI, "run", "a.md"])),
    ))
      assert.deepEqual(result, { status: 0, stdout: `${sql}\n`, stderr: "" });
  }
});

test("build copies the outputs that lie among its sources, only with sync", () => {
  const project = folder(FILES);
  project.litmap(["build"]);
  assert.deepEqual(
    [project.exec(process.execPath, ["dist/src/main.js"]).stdout, project.has("dist/notes.txt")],
    ["select 1;\n", false],
  );
  project.write({ "litmap.json": "{}" }).litmap(["build"]);
  assert.equal(project.has("dist/src/db/schema.sql"), false);
});

test("a watcher keeps the files current, and does not run again for its own writes", async (t) => {
  const project = folder(FILES);
  const child = project.start(["test", "--watch"]);
  t.after(() => child.kill());
  const heard = listen(child);
  const rounds = () => heard.stdout.match(/watching/g)?.length;
  await until(() => rounds() === 1);
  project.edit("a.md", "sql.trim()", "sql");
  await until(() => rounds() === 2);
  assert.equal(project.read("src/main.ts").includes("trim"), false);
  // A round for its own writes would follow at once, and so come before the one that prints this.
  project.write({ "last.md": fence("ts test=last", 'console.log("the last round");') });
  await until(() => /the last round[\s\S]*watching/.test(heard.stdout));
  assert.equal(rounds(), 3);
});

test("the language server writes what is saved, and not what is only typed", async () => {
  const editor = await edit(FILES);
  const messages = [];
  editor.connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  const save = () =>
    editor.connection.sendNotification("textDocument/didSave", { textDocument: { uri: editor.uriOf("a.md") } });
  editor.type("b.md", "select 1", "select 2");
  await save();
  await until(() => editor.project.has("notes.txt"));
  assert.equal(editor.project.read("src/db/schema.sql"), "select 1;\n");
  editor.project.write({ "notes.txt": "mine\n" });
  await save();
  assert.match(await until(() => messages[0]), /notes\.txt has changed.*litmap stitch/);
});
