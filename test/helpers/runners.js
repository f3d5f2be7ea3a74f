// Projects for Jest and Vitest, written as documents and as the plain files that these give.
import { stripVTControlCharacters } from "node:util";
import { fence, folder } from "./support.js";

export const SYNC = { "litmap.json": '{ "sync": true }' };

/** Runs Node, and gives all that it printed. */
export async function logOf(project, args, env) {
  const options = { env: { NO_COLOR: "1", CI: "", ...env } };
  const { status, stdout, stderr } = await project.finish(process.execPath, args, options);
  return { status, log: stripVTControlCharacters(stdout + stderr) };
}

/** Code that ran and code that did not, interleaved, with statements that end in other parts and documents. */
export const INTERLEAVED = {
  "src/calc.md": [
    fence("ts file=src/add.ts", "export const add = (a: number, b: number) => <<the sum>>;", "export const table = ["),
    fence("ts file=src/other.ts", "export function unused(n: number) {", "  return n > 0 ? n * 2 : 0;", "}"),
    fence('ts name="the sum"', "a + b"),
    fence("ts file=src/never.ts", "export function never() {", "  return 3;", "}"),
    fence(
      "ts file=src/add.ts",
      "  1,",
      "];",
      "export function sign(n: number) {",
      "  if (n < 0) {",
      "    <<negative>>",
    ),
  ].join("\nProse.\n\n"),
  "src/more.md": [
    fence("ts name=negative", "return -1;"),
    fence(
      "ts file=src/add.ts",
      "  }",
      "  /* istanbul ignore next -- @preserve */",
      "  if (n > 99) throw 0;",
      "  return 1;",
      "}",
    ),
  ].join("\nProse.\n\n"),
  "add.test.ts": `import { add, sign } from "./src/add";\nimport "./src/other";\ntest("adds", () => expect(add(1, sign(2))).toBe(2));`,
};

/** The same project with no documents. */
export function plainTwin(files) {
  const twin = folder({ ...files, "litmap.json": "{}" });
  twin.litmap(["tangle", "--no-markers", "--map=none"]);
  for (const name of Object.keys(files)) if (name.endsWith(".md")) twin.remove(name);
  twin.remove(".litmap");
  return twin.write(SYNC);
}

/** The counts of statements, branches and functions in a json-summary report. */
export function totalsOf(project) {
  const { statements, branches, functions } = JSON.parse(project.read("coverage/coverage-summary.json")).total;
  return [statements, branches, functions].map(({ covered, total }) => `${covered}/${total}`);
}

/** The lines that an lcov report says never ran, each as `file: text`. */
export function missedLines(project) {
  return project
    .read("coverage/lcov.info")
    .split("end_of_record")
    .flatMap((record) => {
      const file = /^SF:(.*)/m.exec(record)?.[1];
      const lines = Array.from(record.matchAll(/^DA:(\d+),0$/gm), ([, line]) => line);
      return lines.map((line) => `${file}: ${project.read(file).split("\n")[line - 1].trim()}`);
    })
    .sort();
}

export const MISSED = ["src/calc.md: return 3;", "src/calc.md: return n > 0 ? n * 2 : 0;", "src/more.md: return -1;"];

/** Two test files and a test chunk that want inline snapshots in one document: in a quote, a list and a nested chunk. */
export const SNAPSHOTS = [
  "> ```ts file=a.test.ts",
  '> test("new", () => {',
  '>   expect({ a: "`@<<x>>" }).toMatchInlineSnapshot();',
  ">   <<nested>>",
  "> });",
  "> ```",
  "",
  "- A list.",
  "",
  "  ```ts file=b.test.ts",
  '  test("old", () => expect([1]).toMatchInlineSnapshot(`"stale"`));',
  "  ```",
  "",
  fence("ts name=nested", "expect({ id: 5, b: 2 }).toMatchInlineSnapshot({ id: expect.any(Number) });"),
  "> ```ts test=chunk",
  "> expect([7]).toMatchInlineSnapshot();",
  "> ```",
  "",
].join("\n");

/** Two outputs of one document, each with a test. Git ignores the outputs. */
export const RELATED = {
  ".gitignore": "node_modules\none.ts*\ntwo.ts*\n.jest\n",
  "a.md": fence("ts file=one.ts", "export const one = 1;") + fence("ts file=two.ts", "export const two = 2;"),
  "b.md": fence("ts file=one.ts", "export const extra = true;"),
  "one.test.ts":
    'import * as all from "./one";\ntest("one", () => expect({ ...all }).toEqual({ one: 1, extra: true }));',
  "two.test.ts": 'import { two } from "./two";\ntest("two", () => expect(two).toBe(2));',
};
