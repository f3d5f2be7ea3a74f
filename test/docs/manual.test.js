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

/** Runs each `$ litmap …` line of a page's first console block, and expects the lines below it. */
function assertSession(project, page) {
  const steps = blocks(page, "console")[0].split("$ litmap ").slice(1);
  assert.notEqual(steps.length, 0);
  for (const step of steps) {
    const [command, ...shown] = step.split("\n");
    assert.equal(project.litmap(command.split(" ")).stdout, shown.join("\n"));
  }
}

/** Runs a tool from the project's node_modules, and gives all that it prints. */
function runTool(project, script, ...args) {
  const env = { NO_COLOR: "1" };
  const { stdout, stderr } = project.exec(process.execPath, [`node_modules/${script}`, ...args], { env });
  return stdout + stderr;
}

/** Expects the lines of a page's first text block in a tool's report. A line of `…` stands for others. */
function assertExcerpt(report, page) {
  for (const piece of blocks(page, "text")[0].split("…\n")) assert.ok(report.includes(piece), report);
}

test("the README's document is the example, and fails as the README shows", () => {
  const project = folder({ "adder.md": blocks("README.md", "markdown")[0] });
  assert.equal(project.read("adder.md"), fs.readFileSync(`${ROOT}examples/adder.md`, "utf8"));
  const [command, ...shown] = blocks("README.md", "console")[0].split("\n");
  assert.equal(project.litmap(command.split(" ").slice(2)).stdout, shown.join("\n"));
});

test("the commands page has a section for each command, with every flag of its help", () => {
  const sections = fs.readFileSync(`${ROOT}docs/commands.md`, "utf8").split("\n## ");
  const project = folder();
  for (const file of fs.readdirSync(`${ROOT}src/cli/commands`)) {
    const name = file.replace(".ts", "");
    const section = sections.find((text) => text.startsWith(`\`litmap ${name}\``));
    assert.ok(section, name);
    for (const [, flag] of project.litmap([name, "--help"]).stdout.matchAll(/^ +(--[a-z-]+|-[a-zA-Z])/gm))
      assert.ok(section.includes(`\`${flag}`), `${name} ${flag}`);
  }
});

test("the testing page's tests pass", () => {
  const documents = blocks("docs/testing.md", "markdown");
  const project = folder({ "adder.md": documents[0] });
  assertSession(project, "docs/testing.md");
  project.write({ "adder.md": documents.join("\n"), "a.test.ts": blocks("docs/testing.md", "ts")[0] });
  assert.match(project.litmap(["test"]).stdout, /\n3 passed, 0 failed\n$/);
});

test("the stages page's program runs as the page shows", () => {
  assertSession(folder({ "greet.md": blocks("docs/stages.md", "markdown")[0] }), "docs/stages.md");
});

test("the examples of the README and the manual pass", () => {
  const project = linkPackages(folder({ "package.json": '{ "type": "module" }' }), "litmap", "typescript-eslint");
  for (const name of ["README.md", "docs"]) fs.cpSync(ROOT + name, project.at(name), { recursive: true });
  // The external suite follows the tutorial, in an empty folder with the packed tarball.
  fs.rmSync(project.at("docs/tutorial.md"));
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
  assertSession(project, "docs/examples.md");
});

test("the two documents of the syntax page are one program", () => {
  const expected = {
    "src/adder.ts": "export class Adder {\n  value = 0;\n  plus(delta: number) { this.value += delta; }\n}\n",
  };
  assert.deepEqual(outputsOf({ "a.md": blocks("docs/syntax.md", "markdown")[0] }), expected);
  assert.deepEqual(outputsOf({ "a.nw": blocks("docs/syntax.md", "noweb")[0] }), expected);
});

test("the syntax page's document tangles to the file shown, and stitches as the stitching page shows", () => {
  const project = folder({ "adder.md": blocks("docs/syntax.md", "markdown")[0] });
  project.litmap(["tangle"]);
  assert.equal(project.read("src/adder.ts"), blocks("docs/syntax.md", "ts")[0]);
  assertSession(project.edit("src/adder.ts", "value = 0", "value = 10"), "docs/stitching.md");
});

test("adopt writes the document that its page shows", () => {
  const project = folder({ "src/parse.ts": blocks("docs/adopting.md", "ts")[0] });
  project.litmap(["adopt", "src/parse.ts"]);
  assert.equal(project.read("src/parse.md"), blocks("docs/adopting.md", "markdown")[0]);
});

test("locate answers as the positions page shows", () => {
  const project = folder();
  project.litmap(["init"]);
  assertSession(project, "docs/positions.md");
});

test("the API's example prints what its page shows", () => {
  const project = linkPackages(folder({ "a.mjs": blocks("docs/positions.md", "js")[0] }), "litmap");
  assert.equal(project.exec(process.execPath, ["a.mjs"]).stdout, blocks("docs/positions.md", "text").at(-1));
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

test("the setups for Vite and esbuild bundle a document, and leave other Markdown to other loaders", () => {
  const [viteConfig] = blocks("docs/vite.md", "js");
  const [esbuildScript] = blocks("docs/other-tools.md", "js");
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

test("the Vite page's app builds", () => {
  const project = folder({
    "vite.config.mjs": blocks("docs/vite.md", "js")[0],
    "litmap.json": blocks("docs/vite.md", "json")[0],
    "app.md": blocks("docs/vite.md", "markdown")[0],
  });
  runTool(linkPackages(project, "litmap", "vite"), "vite/bin/vite.js", "build");
  const [built] = fs.readdirSync(project.at("dist/assets"));
  assert.match(project.read(`dist/assets/${built}`), /Hello from a document/);
});

test("the Vitest page's test fails as the page shows", () => {
  const page = "docs/vitest.md";
  const project = folder({
    "vitest.config.mjs": blocks(page, "js")[0],
    "litmap.json": blocks(page, "json")[0],
    "sum.md": blocks(page, "markdown")[0],
  });
  assertExcerpt(runTool(linkPackages(project, "litmap", "vitest"), "vitest/vitest.mjs", "run", "sum.md"), page);
});

test("the Jest page's test fails as the page shows", () => {
  const page = "docs/jest.md";
  const [config, settings] = blocks(page, "json");
  const project = folder({
    "jest.config.json": config,
    "litmap.json": settings,
    "sum.md": blocks(page, "markdown")[0],
  });
  assertExcerpt(runTool(linkPackages(project, "litmap", "jest"), "jest/bin/jest.js"), page);
});

test("Prettier formats the document as its page shows", () => {
  const [before, after] = blocks("docs/prettier.md", "markdown");
  const project = folder({ ".prettierrc": blocks("docs/prettier.md", "json")[0], "total.md": before });
  runTool(linkPackages(project, "litmap", "prettier"), "prettier/bin/prettier.cjs", "--write", ".");
  assert.equal(project.read("total.md"), after);
});

test("ESLint reports the problem that its page shows", () => {
  const page = "docs/eslint.md";
  const project = folder({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": "{}",
    "eslint.config.js": blocks(page, "js")[0],
    "total.md": blocks(page, "markdown")[0],
  });
  linkPackages(project, "litmap", "eslint", "typescript", "typescript-eslint");
  assertExcerpt(runTool(project, "eslint/bin/eslint.js", "."), page);
});
