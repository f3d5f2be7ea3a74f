import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, linkPackages, spell, where } from "../helpers/support.js";
import { passes, tested } from "../helpers/testing.js";

const comment = (...lines) => `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;

const PAIRS = `${comment(
  "Cuts a list into pairs.",
  "```ts",
  "const pair: Pair = [0, 1];",
  "pairs(range(2)); // => [pair]",
  "```",
  "```json",
  "{ not: code }",
  "```",
  "@example Some words",
  "    const result = pairs([1, 2, 3]);",
  "    // => [[1, 2]]",
  "@example <caption>Alone</caption>",
  "Text around a fence is not code.",
  "```",
  "console.log(typeof result, swap([1, 2]));",
  "```",
  "```text output",
  "old",
  "```",
  "@example",
  "```ts ignore",
  "pairs(…)",
  "```",
  "@returns the pairs",
)}// A remark may stand between a doc comment and its subject.
export function pairs(list: number[]): number[][] {
  return list.length === 0 ? [] : [list.slice(0, 2), ...pairs(list.slice(2))];
}
export type Pair = [number, number];
export default function swap([a, b]: Pair): Pair {
  return [b, a];
}`;

const UPDATED = PAIRS.replace("[[1, 2]]", "[ [ 1, 2 ], [ 3 ] ]").replace("* old", "* undefined [ 2, 1 ]");

const LIBRARY = {
  "package.json": '{ "name": "lists", "type": "module", "exports": "./dist/index.js" }',
  "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "verbatimModuleSyntax": true, "types": [] } }',
  "src/index.ts": 'export * from "./range.js";\n',
  "src/range.ts": "export const range = (n: number) => Array.from({ length: n }, (_, i) => i);\n",
};

const HOMES = {
  "src/pairs.ts": (code) => code.replaceAll("\n", "\r\n"),
  "a.nw": (code) => spell("nw", { "src/pairs.ts": "<<it>>", it: code }),
  "a.md": (code) => `> \`\`\`\`ts file=src/pairs.ts\n${code.replace(/^/gm, "> ")}\n> \`\`\`\`\n`,
};

for (const [name, spelled] of Object.entries(HOMES))
  test(`doc comments fail at their own place in ${name}, and --update rewrites them there`, () => {
    const text = spelled(PAIRS);
    const project = folder({ ...LIBRARY, [name]: text });
    const { tests, failures } = tested(project, "--examples", "src/pairs.ts");
    assert.deepEqual(
      tests.map((one) => [one.name.replace(/ \(line \d+\)/, ""), one.ok]),
      [
        ["pairs", true],
        ["pairs: Some words", false],
        ["pairs: Alone", false],
        ["pairs # SKIP it is marked ignore", true],
      ],
    );
    assert.deepEqual(
      failures.map(({ frames }) => frames[0]),
      ["const result", "```text"].map((needle) => `${name}:${where(text, needle)}`),
    );
    assert.equal(tested(project, "--examples", "--update", "src/pairs.ts").status, 0);
    assert.equal(project.read(name), spelled(UPDATED));
  });

test("the examples setting lists source files, for test, check, coverage and Vitest", () => {
  const project = folder({
    ...LIBRARY,
    "litmap.json": '{ "examples": ["src/*.ts", "lib/*.js"] }',
    "src/pairs.ts": UPDATED,
  });
  const { stdout, stderr } = project.litmap(["test", "--name", "Some words", "--coverage"]);
  assert.match(stdout, /^examples checked 1 value\n1 passed, 0 failed\n[\s\S]*^src\/pairs\.ts .* 33$/m);
  assert.match(stderr, /^litmap\.json:1:28: warning: "lib\/\*\.js" does not match any file/);
  assert.deepEqual(project.litmap(["check", "--format=short"]).stderr.match(/.*error.*/g), [
    `src/pairs.ts:${where(UPDATED, "result, swap")}: error: TS2304: Cannot find name 'result'.`,
  ]);
  linkPackages(project, "litmap", "vitest").write({
    "vitest.config.js": 'import litmap from "litmap/vite";\nexport default { plugins: [litmap()] };',
  });
  const run = project.exec(process.execPath, ["node_modules/vitest/vitest.mjs", "run"], { env: { NO_COLOR: "1" } });
  assert.match(run.stdout, /Tests +3 passed \| 1 skipped/, run.stderr);
});

test("examples find the exports of CommonJS and of a declaration file", () => {
  const project = folder({
    "a.cjs": `/** @example twice(2) // => 4 */\nexports.twice = (n) => 2 * n;\n`,
    "b.cjs": `/** @example half(2) // => 1 */\nmodule.exports = function half(n) { return n / 2; };\n`,
    "c.d.mts": `/** @example Map(1) // => 2 */\nexport declare function Map(n: number): number;\n`,
    "c.mjs": "export const Map = (n) => n + 1;\n",
  });
  passes(tested(project, "--examples", "a.cjs", "b.cjs", "c.d.mts"), "twice (line 1)", "half (line 1)", "Map (line 1)");
});

test("a new value cannot end the comment, and its lines get the comment's margin", () => {
  const code = (...value) => `${comment("@example", ...value)}export const rows = ["*" + "/", "${"x".repeat(80)}"];\n`;
  const project = folder({ "a.mjs": code("rows; // => 0") });
  assert.equal(tested(project, "--examples", "--update", "a.mjs").status, 0);
  assert.equal(project.read("a.mjs"), code("rows; // => [", "//   '*\\/',", `//   '${"x".repeat(80)}'`, "// ]"));
});

test("a source file without examples is not run, a test file is, and a folder means its documents", () => {
  const project = folder({
    "src/main.js": 'throw new Error("ran");',
    "src/a.js": "/** @example 1 // => 2 */",
    "src/a.md": fence("js", "1; // => 1"),
    "checks.mjs": 'import { test } from "node:test";\ntest("plain", () => {});',
  });
  passes(tested(project, "--examples", "src/main.js", "checks.mjs"), "plain");
  passes(tested(project, "--examples", "src"), "Example (line 1)");
  assert.match(project.litmap(["test", "--examples", "gone.ts"]).stderr, /gone\.ts: no such file/);
});

test("an example that is put together from chunks in the middle of a line is reported as not run", () => {
  const text = spell("md", { "a.ts": `${comment("@example", "<<n>> + 1; // => 3")}export {};`, n: "1" });
  const { status, stderr } = folder({ "a.md": text }).litmap(["test", "--examples", "a.ts"]);
  assert.equal(status, 1);
  assert.match(stderr, /^a\.md:5:4: warning: this block is not run, because a line of it is put together/);
});

test("more files can be named than fit in an environment variable", () => {
  const names = Array.from({ length: 700 }, (_, n) => `src/${"long".repeat(50)}${n}.ts`);
  const project = folder(Object.fromEntries(names.map((name) => [name, "export {};\n"])));
  project.write({ [names.at(-1)]: `${comment("@example", "one; // => 1")}export const one = 1;\n` });
  const { status, tests } = tested(project, "--examples", ...names);
  assert.deepEqual([status, tests.length], [0, 1]);
});

test("a word of a line comment is never the name of an example", () => {
  const text = `${comment("@example", "1; // => 1")}// Some remark\nimport "node:os";\n`;
  const { tests } = tested(folder({ "a.ts": text }), "--examples", "a.ts");
  assert.deepEqual(
    tests.map(({ name }) => name),
    ["Example (line 2)"],
  );
});
