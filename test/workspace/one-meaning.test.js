import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { BUNDLERS } from "../helpers/bundled.js";
import { edit } from "../helpers/lsp-editor.js";
import { FORMATS, fence, folder, linkPackages, spell } from "../helpers/support.js";

const warningsIn = ({ stderr }) => stderr.match(/^\S+: warning: .*/gm) ?? [];

describe("a name that two documents define", () => {
  const pet = (format, name) => spell(format, { [`${name}.txt`]: "<<sound>>", sound: name });

  for (const format of FORMATS) {
    test(`is one warning if both use it, until scope is set, in .${format}`, () => {
      const project = folder(
        Object.fromEntries(["cat", "dog", "hen"].map((name) => [`${name}.${format}`, pet(format, name)])),
      );
      const result = project.litmap(["tangle"]);
      assert.equal(warningsIn(result).length, 1);
      assert.match(
        result.stderr,
        /^cat\.\w+:\d+:1: warning: 3 documents each define and use <<sound>>.*dog\..*hen\..*"scope"/s,
      );
      for (const [scope, cat] of [
        ["project", "cat\ndog\nhen\n"],
        ["document", "cat\n"],
      ]) {
        project.write({ "litmap.json": JSON.stringify({ scope }) });
        assert.deepEqual([project.litmap(["tangle"]).stderr, project.read("cat.txt")], ["", cat]);
      }
    });
  }

  test("is no warning if it is shared on purpose", () => {
    const project = folder({
      "a.md": spell("md", { "a.txt": "<<added to>>\n<<borrowed>>", "added to": "a", borrowed: "a" }),
      "b.nw": spell("nw", { "added to": "b", "b.txt": "<<borrowed>>", "a.txt": "more" }),
    });
    assert.equal(project.litmap(["tangle"]).stderr, "");
  });
});

describe("a document that is read alone", () => {
  const FILES = {
    "package.json": '{ "type": "module" }',
    "a.md":
      spell("md", {
        "main.ts": "export const steps: string[] = [];\n<<steps>>\nconsole.log(steps.join());",
        steps: 'steps.push("a");',
      }) + fence("ts test=one", "1; // => 1"),
    "b.md": spell("md", { steps: 'steps.push("b");' }),
    "c.md": spell("md", { "other.ts": "export {};" }),
  };
  const LEFT_OUT =
    /^a\.md:\d+:1: warning: only the documents that you named are read, so the code that b\.md adds is left out$/;

  for (const args of [
    ["run"],
    ["test"],
    ["check"],
    ["build"],
    ["weave", "--no-types"],
    ["tangle"],
    ["tangle", "-R", "main.ts"],
    ["debug"],
  ]) {
    test(`is a warning in ${args.join(" ")}`, () => {
      const result = folder({ ...FILES, "litmap.json": "{}" }).litmap([...args, "a.md"], { input: "" });
      assert.deepEqual(
        [result.status, warningsIn(result).map((line) => LEFT_OUT.test(line))],
        [0, [true]],
        result.stderr,
      );
      assert.match(result.stderr, /"documents": \["\.\/\.\.\."\]/);
    });
  }

  test("is a warning when it is imported", () => {
    const project = folder({ ...FILES, "litmap.json": "{}", "use.ts": 'import "./a.md";' });
    for (const result of [project.litmap(["run", "use.ts"]), project.node(["a.md"])])
      assert.deepEqual([result.stdout, warningsIn(result).map((line) => LEFT_OUT.test(line))], ["a\n", [true]]);
  });

  test("is a warning if another document claims its file under another name", () => {
    const project = folder({
      "litmap.json": "{}",
      "a.md": fence("py name=a file=x.py", "1"),
      "b.md": fence("py name=b file=x.py", "2"),
    });
    assert.match(project.litmap(["tangle", "b.md"]).stderr, /^b\.md:1:\d+: warning: .* a\.md adds/);
  });

  test("is no warning without a configuration, or if nothing adds to it", () => {
    assert.equal(folder(FILES).litmap(["run", "a.md"]).stderr, "");
    assert.equal(folder({ ...FILES, "litmap.json": "{}" }).litmap(["run", "c.md"]).stderr, "");
  });

  test("is the whole program after init, whose list leaves out what a search does", () => {
    const stray = spell("md", { steps: 'steps.push("stray");' });
    const project = folder({
      ...FILES,
      ".gitignore": "old/",
      "old/a.md": stray,
      "inner/litmap.json": "{}",
      "inner/a.md": stray,
    });
    project.litmap(["init"]);
    for (const target of ["a.md", "main.ts"]) {
      const { stdout, stderr } = project.litmap(["run", target]);
      assert.deepEqual({ stdout, stderr }, { stdout: "a,b\n", stderr: "" });
    }
    project.write({ "litmap.json": '{ "documents": ["./...", "!b.md"] }' });
    assert.equal(project.litmap(["run", "a.md"]).stdout, "a\n");
  });
});

describe("an output that hides a file", () => {
  const FILES = {
    "package.json": '{ "type": "module" }',
    "README.md": fence("ts file=config.ts", "export const port = 1;"),
    "main.ts": 'import { port } from "./config.js";\nconsole.log(port);\n',
    "main.test.ts": 'import "./config.js";\nimport { test } from "node:test";\ntest("t", () => {});\n',
    "tsconfig.json": '{ "files": ["main.ts"] }',
  };
  const hiding = (more) => folder({ ...FILES, "config.ts": "export const port = 2;\n", ...more });
  const HIDES = [
    "README.md:1:7: warning: the code in this document is used instead of the file config.ts, which litmap did not write",
  ];

  for (const args of [["run", "main.ts"], ["test"], ["check"], ["build"], ["weave", "--no-types"]])
    test(`is a warning in ${args[0]}`, () => assert.deepEqual(warningsIn(hiding().litmap(args)), HIDES));

  for (const [bundler, script] of Object.entries(BUNDLERS)) {
    test(`is a warning in ${bundler}`, () => {
      const project = linkPackages(hiding({ "bundle.mjs": script }), "litmap", "vite", "esbuild");
      assert.deepEqual(
        warningsIn(project.exec(process.execPath, ["bundle.mjs"], { env: { ENTRY: "main.ts" } })),
        HIDES,
      );
    });
  }

  test("is a warning in the editor", async () => {
    const editor = await edit({ ...FILES, "config.ts": "export const port = 2;\n" });
    await editor.shows("README.md", "2 README.md:1 file=config.ts");
  });

  test("is no warning if the program does not use it, or if the file is only out of date", () => {
    assert.equal(hiding({ "other.ts": "" }).litmap(["run", "other.ts"]).stderr, "");
    const project = folder(FILES);
    project.litmap(["tangle"]);
    assert.equal(project.edit("README.md", "1", "3").litmap(["run", "main.ts"]).stderr, "");
    assert.match(
      project.edit("config.ts", "= 1", "= 4").litmap(["run", "main.ts"]).stderr,
      /warning: .* has been edited since/,
    );
  });
});

test("the root is canonical when the current directory is not", () => {
  const project = folder({
    "cwd.cjs": 'const { cwd } = process;\nprocess.cwd = () => cwd().replace(/real$/, "link");',
    "real/a.md":
      fence("ts file=lib.ts", "export const v = 1;") +
      fence("ts test=t", 'import { v } from "./lib.js";', "v; // => 1"),
  });
  fs.symlinkSync("real", project.at("link"));
  const options = { cwd: "real", env: { NODE_OPTIONS: `-r ${project.at("cwd.cjs")}` } };
  assert.match(project.litmap(["test", "a.md"], options).stdout, /^a\.md\n.*1 passed, 0 failed/s);
  assert.equal(project.litmap(["tangle"], options).stdout, "wrote lib.ts\nwrote lib.ts.map\n");
  assert.equal(project.litmap(["locate", "lib.ts:2"], options).stdout, "a.md:2:1\n");
});

test("run and check give a test the tsconfig that includes its folder", () => {
  const config = (name) =>
    JSON.stringify({ include: [name], compilerOptions: { paths: { who: [`./${name}/who.ts`] } } });
  const project = folder({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./one.json" }, { "path": "./two.json" }] }',
    "one.json": config("one"),
    "two.json": config("two"),
    "one/who.ts": "export const one = 1;",
    "two/who.ts": "export const two = 2;",
    "two/a.md": fence("ts test=t", 'import { two } from "who";', "two; // => 2"),
  });
  assert.deepEqual([project.litmap(["test"]).status, project.litmap(["check"]).stderr], [0, ""]);
});

test("the editor reads an open document in its project's dialect", async () => {
  const editor = await edit({
    "entangled.toml": "",
    "a.md": `${fence("{.py file=a.py}", "1")}\n    \`\`\`{.py #x}\n    \`\`\`\n`,
  });
  await editor.shows("a.md", "2 a.md:5 ```{.py #x}");
});
