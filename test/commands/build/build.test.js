import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { fence, folder, frames, linkPackages, spell, where } from "../../helpers/support.js";
import { withTests } from "../../helpers/testing.js";
import { assertBuildsAsTsc, assertImportsRun, built, TYPESCRIPT } from "../../helpers/typescript.js";

const tsconfig = (options) =>
  JSON.stringify({ compilerOptions: { lib: ["es2022"], module: "nodenext", ...options }, include: ["src"] });
const builtFiles = (project, out = "dist") =>
  fs
    .readdirSync(project.at(out), { recursive: true })
    .filter((name) => name.includes("."))
    .sort();
const trace = (project, file) =>
  frames(project.exec(process.execPath, ["--enable-source-maps", file]).stderr, project.dir);

function succeeds(project, ...args) {
  const stdout = built(project, ...args);
  const ending = `; built with TypeScript ${TYPESCRIPT}\n`;
  assert.ok(stdout.endsWith(ending), stdout);
  return stdout.replace(ending, "\n");
}

for (const [format, type] of [
  ["md", "module"],
  ["nw", "commonjs"],
]) {
  test(`a built .${format}, as ${type}, mirrors rootDir, leaves out tests, and traces to the document`, () => {
    const name = `my docs/é#1.${format}`;
    const text = withTests(format, {
      "src/deep/fail.ts": "export function fail(why: string): never {\n  <<throw it>>\n}",
      "throw it": 'const mark = "🧵"; throw new Error(why + mark);',
      "src/fail.test.ts": "const wrong: string = 1;",
      "test: t": "nonsense;",
    });
    const main = 'import { fail } from "./deep/fail.js";\nenum Kind { A }\nfail(Kind[Kind.A]);\n';
    const project = folder({
      [name]: text,
      "src/main.ts": main,
      "package.json": JSON.stringify({ type }),
      "tsconfig.json": tsconfig({ rootDir: "src", noEmit: true }),
    });
    assert.equal(succeeds(project), "wrote 8 files in dist\n");
    assert.deepEqual(
      builtFiles(project),
      ["deep/fail", "main"].flatMap((stem) => [".d.ts", ".d.ts.map", ".js", ".js.map"].map((end) => stem + end)),
    );
    assert.deepEqual(trace(project, "dist/main.js"), [`${name}:${where(text, "new Error")}`, "src/main.ts:3:1"]);
    for (const map of ["js", "d.ts"].map((kind) => JSON.parse(project.read(`dist/deep/fail.${kind}.map`))))
      assert.deepEqual([map.sources, map.sourcesContent], [[`../../my%20docs/é%231.${format}`], undefined]);
    assert.equal(succeeds(project), "dist is up to date\n");

    succeeds(project, "--sources-content", "--out-dir", "out");
    assert.deepEqual(JSON.parse(project.read("out/deep/fail.js.map")).sourcesContent, [text]);
    assert.deepEqual(JSON.parse(project.read("out/main.js.map")).sourcesContent, [main]);
  });
}

test("with no tsconfig, what the loader runs is built into what Node runs", () => {
  const main =
    '#!/usr/bin/env node\nimport { a } from "./lib";\nimport { b } from "../b.md";\nexport type { B } from "../b.md";\nconst { c } = await import("./c.ts");\nconsole.log(a, b, c, "./lib");';
  const project = folder({
    "a.md":
      fence("ts file=bin/main.ts mode=755", main) +
      spell("md", { "bin/lib/index.ts": "export const a = 1;", "bin/c.ts": "export const c = 3;" }),
    "b.md": fence("ts file=b.mts", "export const b = 2;\nexport type B = 2;"),
  });
  succeeds(project, "a.md");
  assert.equal(project.exec(project.at("dist/bin/main.js"), []).stdout, "1 2 3 ./lib\n");
  assert.match(project.read("dist/bin/main.d.ts"), /from "\.\.\/b\.mjs"/);
});

test("nothing is written after an error, hand edits are kept, and what is no longer made goes", () => {
  const project = folder({
    "a.md": spell("md", { "src/a.ts": "export const a = 1;", "src/b.ts": "export const b: number = 'x';" }),
    "tsconfig.json": tsconfig({ rootDir: "src" }),
  });
  const refused = (pattern, ...args) => {
    const before = project.snapshot();
    const { status, stderr } = project.litmap(["build", ...args]);
    assert.equal(status, 1);
    assert.match(stderr, pattern);
    assert.deepEqual(project.snapshot(), before);
  };
  refused(/^a\.md:10:14: error: TS2322/);
  project.edit("a.md", "'x'", "2").write({ "dist/mine.js": "" });
  succeeds(project);

  project.edit("a.md", "src/b.ts", "src/c.ts").edit("dist/a.js", "1", "11");
  refused(/^dist\/a\.js:1:1: error: dist\/a\.js already exists, and was edited or was not written by litmap build/);
  assert.equal(succeeds(project, "--force"), "wrote 5 files in dist, and removed 4\n");
  assert.deepEqual(
    builtFiles(project).filter((name) => name.endsWith(".js")),
    ["a.js", "c.js", "mine.js"],
  );

  // The maps' seals know our own work where the state is gone.
  project.remove(".litmap");
  succeeds(project.edit("a.md", "a = 1", "a = 5"));
  assert.match(project.read("dist/a.js"), /a = 5/);
});

test("imports of JSON in every form, and import = require, run in a built ES module, and positions hold", () =>
  assertImportsRun((project) => project));

test("--tsc-layout writes the files that tsc writes, so a package's exports work", () => {
  const { literate, names } = assertBuildsAsTsc(
    (project) => linkPackages(project, "typescript"),
    {
      "src/index.ts": 'export function fail(): never {\n  throw new Error("no");\n}',
      "src/index.test.ts": 'import { fail } from "own";\nimport type {} from "../package.json";\nfail();',
    },
    {
      "package.json": '{ "name": "own", "type": "module", "exports": "./lib/index.js" }',
      "tsconfig.json": tsconfig({ rootDir: "src", outDir: "lib", declaration: true, declarationDir: "types" }),
    },
  );
  assert.deepEqual(names, ["lib/index.js", "lib/index.test.js", "types/index.d.ts", "types/index.test.d.ts"]);
  const text = literate.read("a.md");
  assert.deepEqual(
    trace(literate, "lib/index.test.js"),
    ["new Error", "fail();"].map((word) => `a.md:${where(text, word)}`),
  );
  literate.edit("a.md", "index.test", "other");
  assert.equal(succeeds(literate, "--tsc-layout"), "wrote 4 files in lib and types, and removed 4\n");

  const { status, stderr } = literate
    .write({ "tsconfig.json": tsconfig({ noEmit: true }) })
    .litmap(["build", "--tsc-layout"]);
  assert.equal(status, 1);
  assert.match(stderr, /there is nothing to build.*does not set noEmit/s);
});
