import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { CLI, folder, linkPackages, ROOT } from "../helpers/support.js";
import { outputsOf } from "../helpers/tangled.js";

/** The code blocks of a page, by language. */
function blocks(page, language) {
  const { children } = unified()
    .use(remarkParse)
    .parse(fs.readFileSync(ROOT + page, "utf8"));
  return children.filter((node) => node.type === "code" && node.lang === language).map((node) => `${node.value}\n`);
}

test("the README's document is the example, and fails as the README shows", () => {
  const project = folder({ "adder.md": blocks("README.md", "markdown")[0] });
  assert.equal(project.read("adder.md"), fs.readFileSync(`${ROOT}examples/adder.md`, "utf8"));
  const [command, ...shown] = blocks("README.md", "console")[0].split("\n");
  assert.equal(project.litmap(command.split(" ").slice(2)).stdout, shown.join("\n"));
});

test("the testing page's tests pass", () => {
  const project = folder({
    "a.md": blocks("docs/testing.md", "markdown").join("\n"),
    "a.test.ts": blocks("docs/testing.md", "ts")[0],
  });
  assert.match(project.litmap(["test"]).stdout, /\n3 passed, 0 failed\n$/);
});

test("the examples of the README and the manual pass", () => {
  const project = linkPackages(folder({ "package.json": '{ "type": "module" }' }), "litmap", "typescript-eslint");
  for (const name of ["README.md", "docs"]) fs.cpSync(ROOT + name, project.at(name), { recursive: true });
  // Its blocks need a project around them, and have a test of their own.
  project.remove("docs/building.md");
  const { status, stdout, stderr } = project.litmap(["test", "--examples"]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" }, stdout);
  for (const page of ["README.md", "docs/examples.md", "docs/positions.md"])
    assert.ok(stdout.includes(`${page}\n  ✔`), page);
});

test("the examples page's README passes as the page shows", () => {
  const project = folder({
    "README.md": blocks("docs/examples.md", "markdown")[0],
    "package.json": '{ "name": "tally", "exports": "./index.ts" }',
    "index.ts": "export const sum = (list: number[]) => list.reduce((a, b) => a + b);",
  });
  const [command, ...shown] = blocks("docs/examples.md", "console")[0].split("\n");
  assert.equal(project.litmap(command.split(" ").slice(2)).stdout, shown.join("\n"));
});

test("the two documents of the syntax page are one program", () => {
  const expected = {
    "src/adder.ts": "export class Adder {\n  value = 0;\n  plus(delta: number) { this.value += delta; }\n}\n",
  };
  assert.deepEqual(outputsOf({ "a.md": blocks("docs/syntax.md", "markdown")[0] }), expected);
  assert.deepEqual(outputsOf({ "a.nw": blocks("docs/syntax.md", "noweb")[0] }), expected);
});

test("the API's example prints what its page shows", () => {
  const project = linkPackages(folder({ "a.mjs": blocks("docs/positions.md", "js")[0] }), "litmap");
  assert.equal(project.exec(process.execPath, ["a.mjs"]).stdout, blocks("docs/positions.md", "text")[0]);
});

test("the debugging page's session and launch are what a new project gives", () => {
  const project = folder();
  project.litmap(["init"]);
  const [command, ...shown] = blocks("docs/debugging.md", "console")[0].split("\n");
  const input = shown.flatMap((line) => /^\(litmap\) (.*)/.exec(line)?.[1] ?? []).join("\n");
  const script = command.replace("$ litmap", '"$0" "$1"');
  assert.equal(project.exec("sh", ["-c", script, process.execPath, CLI], { input }).stdout, shown.join("\n"));
  const [launch] = JSON.parse(project.read(".vscode/launch.json")).configurations;
  assert.deepEqual(JSON.parse(blocks("docs/debugging.md", "json")[0]), launch);
});

test("the building page's error is the one that check reports", () => {
  const [, ...shown] = blocks("docs/building.md", "console")[0].split("\n");
  const { stderr } = folder({ "length.md": blocks("docs/building.md", "markdown")[0] }).litmap(["check"]);
  assert.ok(stderr.startsWith(shown.join("\n")), stderr);
});

test("the building page's plugins bundle a document, and leave other Markdown to other loaders", () => {
  const [viteConfig, esbuildScript] = blocks("docs/building.md", "js");
  const project = folder({
    "app.md": '```ts file=main.ts\nimport notes from "./notes.md";\nconsole.log("bundled", notes.length > 0);\n```\n',
    "notes.md": "Only prose.\n",
    "litmap.json": '{ "sync": false }',
    "index.html": '<script type="module" src="/app.md"></script>',
    "vite.config.mjs": viteConfig.replace("plugins", 'assetsInclude: ["**/notes.md"], plugins'),
    "bundle.mjs": esbuildScript.replace("bundle: true", 'loader: { ".md": "text" }, bundle: true'),
  });
  linkPackages(project, "litmap", "esbuild", "vite");
  assert.equal(project.exec(process.execPath, ["bundle.mjs"]).stderr, "");
  assert.equal(project.exec(process.execPath, ["dist/app.js"]).stdout, "bundled true\n");
  assert.equal(project.exec(process.execPath, ["node_modules/vite/bin/vite.js", "build"]).stderr, "");
  const built = fs.readdirSync(project.at("dist/assets")).find((name) => name.endsWith(".js"));
  assert.match(project.read(`dist/assets/${built}`), /bundled/);
});

test("no link in the manual is dead", () => {
  const project = folder();
  for (const name of ["README.md", "LICENSE", "docs"]) fs.cpSync(ROOT + name, project.at(name), { recursive: true });
  fs.cpSync(`${ROOT}examples`, project.at("examples"), { recursive: true });
  const { status, stderr } = project.litmap(["weave", "--no-types"]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
});
