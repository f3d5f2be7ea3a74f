import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK } from "../../helpers/book.js";
import {
  INTERLEAVED,
  logOf,
  MISSED,
  missedLines,
  plainTwin,
  RELATED,
  SNAPSHOTS,
  SYNC,
  totalsOf,
} from "../../helpers/runners.js";
import { fence, folder, linkPackages, packageFolder, where } from "../../helpers/support.js";

const MEMORY = { "litmap.json": '{ "sync": false }' };

function configured(project, options = {}, plugins = "litmap()") {
  const config = `import litmap from "litmap/vite";
export default { plugins: [${plugins}], test: ${JSON.stringify({ globals: true, ...options })} };`;
  return linkPackages(project.write({ "vitest.config.mjs": config }), "litmap", "vitest", "@vitest");
}

const projectOf = (files, options) => configured(folder({ ...SYNC, ...files }), options);
const vitest = (project, ...args) => logOf(project, [`${packageFolder("vitest")}/vitest.mjs`, ...args]);

const APART = [
  fence("ts file=src/name.ts", 'export const name = () => "real";'),
  fence(
    "ts file=src/mock.test.ts",
    'import { name } from "./name.js";',
    'vi.mock("./name.js", () => ({ name: () => "mock" }));',
    'test("mock", () => expect(name()).toBe("mock"));',
  ),
  fence(
    "ts file=src/real.test.ts",
    'import { name } from "./name.js";',
    'test("real", () => expect(name()).toBe("real"));',
    'test("fails", () => expect(1).toBe(2));',
  ),
  fence("ts file=elsewhere/not.test.ts", 'test("not included", () => {});'),
].join("\n");

for (const [mode, settings] of Object.entries({ "on disk": SYNC, "in memory": MEMORY }))
  test(`${mode}, each test output that include matches is a test file of its own`, async () => {
    const { log } = await vitest(projectOf({ ...settings, "a.md": APART }, { include: ["src/**/*.test.ts"] }), "run");
    assert.match(log, /Test Files +1 failed \| 1 passed \(2\)\s+Tests +1 failed \| 2 passed/, log);
    assert.match(log, new RegExp(`a\\.md:${where(APART, "toBe(2)")}`));
  });

test("a document as a filter stands for its test outputs, within dir", async () => {
  const project = projectOf({ "a.md": APART, "src/plain.test.ts": 'test("plain", () => {});' }, { dir: "src" });
  const { log } = await vitest(project, "list", "--filesOnly", "a.md");
  assert.deepEqual(log.trim().split("\n").sort(), ["src/mock.test.ts", "src/real.test.ts"]);
});

for (const provider of ["v8", "istanbul"])
  test(`${provider} coverage has the plain project's totals, at the documents' lines`, async () => {
    const thresholds = { "src/never.ts": { lines: 1 } };
    const coverage = { provider, include: ["src/**"], reporter: ["json-summary", "lcov"], thresholds };
    const [project, twin] = [
      projectOf(INTERLEAVED, { coverage }),
      configured(plainTwin(INTERLEAVED), { coverage }, ""),
    ];
    const [{ status, log }] = await Promise.all([project, twin].map((one) => vitest(one, "run", "--coverage")));
    assert.match(log, /does not meet "src\/never\.ts" threshold/, log);
    assert.equal(status, 1);
    assert.deepEqual(missedLines(project), MISSED);
    assert.deepEqual(totalsOf(project), totalsOf(twin));
  });

test("coverage is by document in projects, though only the root has the plugin", async () => {
  const coverage = { include: ["src/**/*.ts"], reporter: ["lcovonly"] };
  const project = projectOf(INTERLEAVED, { coverage, projects: [{ test: { name: "unit", globals: true } }] });
  const { status, log } = await vitest(project, "run", "--coverage");
  assert.equal(status, 0, log);
  assert.deepEqual(missedLines(project), MISSED);
});

test("in memory, coverage and the search for related tests fail, and name sync", async () => {
  const project = projectOf({ ...RELATED, ...MEMORY });
  for (const args of [
    ["run", "--coverage"],
    ["related", "--run", "a.md"],
  ]) {
    const { status, log } = await vitest(project, ...args);
    assert.equal(status, 1);
    assert.match(log, /would miss one\.ts.*"sync": true/);
  }
});

test("related follows a document to its outputs, and the imports of test chunks", async () => {
  const chunk = (name) => fence("ts test=t", `import "./${name}.js";`);
  const project = projectOf({ ...RELATED, "c.md": chunk("one"), "d.md": chunk("two") });
  const { log } = await vitest(project, "related", "--run", "--reporter=verbose", "b.md");
  assert.deepEqual(log.match(/(?<=✓ )\S+/g)?.sort(), ["c.md", "one.test.ts"], log);
});

test("inline snapshots go to the document, inside a quote, a list and a nested chunk", async () => {
  const project = projectOf({ "a.md": SNAPSHOTS });
  const first = await vitest(project, "run", "-u");
  assert.equal(first.status, 0, first.log);
  assert.match(project.read("a.md"), /^> {7}"a": "\\`@<<x>>",$/m);
  assert.match(project.read("a.md"), /^ {6}1,$/m);
  assert.equal(project.litmap(["tangle", "--check"]).status, 0);
  const { log } = await vitest(project, "run", "--update=none");
  assert.match(log, /Tests +3 passed \(3\)/, log);
});

test("test chunks are listed, and a document's line chooses one test of a chunk or of a test file", async () => {
  const text = APART + fence('ts test="adds"', "1 + 1; // => 2") + fence('ts test="other"', "0;");
  const project = projectOf({ "a.md": text });
  assert.match((await vitest(project, "list", "--static-parse")).log, /a\.md > adds/);
  for (const [needle, name] of [
    ['test("real"', "real"],
    ['```ts test="adds"', "adds"],
  ]) {
    const line = where(text, needle).split(":")[0];
    const { log } = await vitest(project, "run", "--reporter=verbose", `a.md:${line}`);
    assert.deepEqual(log.match(/(?<=✓ .* > )\w+/g), [name], log);
  }
});

test("an environment comment holds for its own test file, and not for the document's test chunks", async () => {
  const project = projectOf({
    "node_modules/vitest-environment-mine/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/vitest-environment-mine/index.js":
      'export default { name: "mine", viteEnvironment: "ssr", setup: (all) => ((all.MINE = 1), { teardown() {} }) };',
    "a.md":
      fence("ts file=a.test.ts", "// @vitest-environment mine", 'test("has it", () => expect(MINE).toBe(1));') +
      fence('ts test="has none"', "globalThis.MINE; // => undefined"),
  });
  const { log } = await vitest(project, "run");
  assert.match(log, /Tests +2 passed \(2\)/, log);
  assert.doesNotMatch(log, /DEPRECATED/);
});

test("only the last stage's tests run, and the others are named", async () => {
  const { status, log } = await vitest(projectOf(BOOK, { include: ["*.md"] }), "run");
  assert.equal(status, 0, log);
  assert.match(log, /earlier stages, in ch1\.md, ch2\.md, are skipped/);
  assert.match(log, /Tests +1 passed \(1\)/);
});
