import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK } from "../../helpers/book.js";
import { jestWith } from "../../helpers/jest-preset.js";
import { RELATED } from "../../helpers/runners.js";
import { fence, linkPackages } from "../../helpers/support.js";

const { projectOf, jest, testBasics } = jestWith({ link: (project) => linkPackages(project, "litmap", "jest") });

testBasics();

test("--findRelatedTests follows a document to its outputs, and measures those", async () => {
  const { log } = await jest(projectOf(RELATED), "--findRelatedTests", "b.md", "--coverage");
  assert.match(log, /PASS \.\/one\.test\.ts[\s\S]*Test Suites: 1 passed, 1 total/, log);
  assert.match(log, /b\.md +\| +100/, log);
});

test("an import may name a document, JavaScript for TypeScript, or a path of the tsconfig", async () => {
  const project = projectOf({
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    "a.md": fence("ts file=src/a.ts", "export const a = {};"),
    "a.test.ts": `import { a } from "./a.md";\nimport { a as b } from "./src/a.js";
test("one instance", async () => { expect(b).toBe(a); expect((await import("@/" + "a")).a).toBe(a); });`,
  });
  const { status, log } = await jest(project);
  assert.equal(status, 0, log);
});

test("what would be wrong from memory fails, and names sync", async () => {
  const memory = { ...RELATED, "litmap.json": "{}" };
  const byTransformer = { preset: undefined, transform: { "\\.ts$": "litmap/jest" } };
  const mock = { "mock.test.ts": 'jest.mock("./one");\ntest("t", () => {});' };
  for (const [project, ...args] of [
    [projectOf(memory)],
    [projectOf(memory, byTransformer), "--coverage"],
    [projectOf({ ...memory, ...mock }, byTransformer), "mock"],
  ]) {
    const { status, log } = await jest(project, ...args);
    assert.equal(status, 1);
    assert.match(log, /"sync": true/, log);
  }
});

test("a file is compiled again when a name that it passes on stops being a type", async () => {
  const project = projectOf({
    "a.md": fence("ts file=coin.ts", "export type Coin = {};", "export const one = 1;"),
    "index.ts": 'export { Coin, one } from "./coin";',
    "a.test.ts": 'import * as all from "./index";\ntest("t", () => console.log("Coin is", typeof all.Coin));',
  });
  assert.match((await jest(project)).log, /Coin is undefined/);
  assert.match((await jest(project.edit("a.md", "type Coin =", "class Coin"))).log, /Coin is function/);
});

test("only the last stage's tests run, and the others are named", async () => {
  const { status, log } = await jest(
    projectOf(Object.fromEntries(Object.entries(BOOK).filter(([name]) => name !== "package.json"))),
  );
  assert.equal(status, 0, log);
  assert.match(log, /earlier stages, in ch1\.md, ch2\.md, are skipped[\s\S]*Tests: +1 passed, 1 total/);
});
