import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, linkPackages, where } from "../helpers/support.js";
import { passes, tested } from "../helpers/testing.js";

const TALLY = {
  "package.json": JSON.stringify({ name: "tally", type: "module", exports: "./dist/index.js" }),
  "src/index.ts": "export const sum = (list: number[]): number => list.reduce((a, b) => a + b);\n",
  "dist/index.js": "export const sum = () => 'a stale build';\n",
};
const IMPORT = 'import { sum } from "tally";';

const readme = (blocks, files = TALLY) => folder({ ...files, "README.md": blocks.join("\n") });
const run = (project, ...args) => tested(project, "--examples", "README.md", ...args);
const at = (project, needle) => `README.md:${where(project.read("README.md"), needle)}`;
const placeOf = ({ frames, message }) =>
  frames.find((frame) => frame.startsWith("README")) ?? /^\S+:\d+/.exec(message)?.[0];

test("examples are named by heading and line, share scope, and get the package's sources", () => {
  const project = readme([
    "# The `sum` function\n",
    fence("ts", "#!/usr/bin/env node", IMPORT, "export let total = sum([1, 2]); //=> 3", "interface Box { n: number }"),
    fence(
      "typescript",
      "const box: Box = { n: ++total };",
      "({ total } = { total: total + 1 });",
      "const read = () => total;",
    ),
    "More\n----\n",
    fence("js", "const box = await Promise.resolve(sum([total]));", "[box, read()]; // => [5, 5]"),
    fence("sh", "exit 1"),
  ]);
  const names = ["The sum function (line 3)", "The sum function (line 10)", "More (line 19)"];
  passes(run(project), ...names);
  passes(run(project, "--name", "More"), names[2]);
  assert.match(tested(project).stderr, /no tests were found.*--examples/);
  const { status, stdout } = project.litmap(["check", "--examples", "README.md"]);
  assert.equal(status, 0);
  assert.match(stdout, /^no errors; checked the types of 3 files with TypeScript/);
});

test("a broken example fails alone, at its own line, unless another needs what it declares", () => {
  const project = readme([
    fence("ts", IMPORT, "const kept = 1;", "kept; //=> 2", "sum([7]); //=> 8"),
    fence("ts", "const lost = sum([]);"),
    fence("ts", "sum(list: number[]): number"),
    fence("ts", "function pad(width: number): string;"),
    fence("js", 'import { gone } from "tally";', "gone();"),
    fence("js", 'import "tally/absent";'),
    fence("js", "unheardOf();"),
    fence("ts", "[lost].length;"),
    fence("ts", "[sum([kept]), [2].map((lost) => lost), { lost: 3 }.lost]; //=> [1, [2], 3]"),
  ]);
  const { status, tests, failures } = run(project);
  const needles = [
    "kept; //",
    "sum([]);",
    ": number[]",
    "function pad",
    "gone }",
    '"tally/absent',
    "unheardOf",
    "lost].",
  ];
  assert.deepEqual(
    failures.map(placeOf),
    needles.map((needle) => at(project, needle)),
  );
  assert.deepEqual([status, tests.at(-1).ok], [1, true]);
  assert.ok(failures[0].frames.includes(at(project, "sum([7])")), "a second wrong value is reported too");
  for (const index of [2, 3, 6])
    assert.match(failures[index].message, /not meant to run.* ignore, or put <!-- litmap: ignore -->/);
  assert.match(failures[7].message, /needs lost from the example at line 8/);
});

const RIGHT = [
  'const word = "a"; //=> "a"',
  "const { length } = [1]; //=> [1]",
  "console.log({ n: 1 });\n//=> {\n//   n: 1,\n// }\n// That is all.",
  "'b'; //=> 'b'  (the default)",
  "4; //=> 4, as it should be",
  "4; //=> 2 + 2 // it's even",
  'console.log("n is", 1); //=> n is 1',
  "new Map([[1, 2]]); //=> Map(1) { 1 => 2 }",
  "null.x; // throws TypeError",
  'await Promise.reject(new RangeError("far"));\n// throws RangeError: far',
  "assert.throws(() => null.x); // throws TypeError",
  "assert.throws(() => {\n  null.x; // throws TypeError\n});",
  "1; // throws away the result",
];
const WRONG = [
  'const word = "b"; //=> "a"',
  "console.log([2]); //=> [\n// 1]",
  "'c'; //=> 'b' (the default)",
  'console.log("n is", 2); //=> n is 1',
  "new Map([[1, 3]]); //=> Map(1) { 1 => 2 }",
  "void 0; // throws TypeError",
  'JSON.parse("{"); // throws TypeError',
  'await Promise.reject(new RangeError("near")); // throws RangeError: far',
];

for (const [kind, infoOf] of [
  ["examples", () => "js"],
  ["test chunks", (index) => `ts test="${index}"`],
]) {
  test(`in ${kind}, each form of assertion passes when right, and fails at its statement when wrong`, () => {
    const project = readme([
      fence(infoOf("right"), ...RIGHT),
      fence(infoOf("prints"), 'console.log("one");', 'setTimeout(() => process.stdout.write("two\\n"), 20);'),
      fence("text output", "one", "two"),
      ...WRONG.map((code, index) => fence(infoOf(index), code)),
      fence(infoOf("prints another"), 'console.log("three");'),
      fence("text  output", "four"),
    ]);
    const { tests } = run(project);
    assert.deepEqual(
      tests.map((one) => one.ok || placeOf(one)),
      [true, true, ...[...WRONG, "```text  output"].map((code) => at(project, code))],
    );
  });
}

test("a statement in a loop may have an arrow for each turn", () => {
  const loop = (list, last) =>
    fence("js", `for (const n of ${list}) {`, "  console.log(n);", "  //=> 1", `  //=> ${last}`, "}");
  const project = readme([loop("[1, 2]", 2), loop("[1, 2]", 33), loop("[1]", 44)]);
  assert.deepEqual(
    run(project).tests.map((one) => one.ok || placeOf(one)),
    [true, at(project, "33"), at(project, "44")],
  );
});

test("ignore and no-run are counted as skipped, and only no-run is type-checked", () => {
  const project = readme([
    fence("ts ignore", "not code"),
    `<!-- litmap: ignore -->\n${fence("js", "nor this")}`,
    fence("ts no-run", IMPORT, 'throw sum("one");'),
    `<!-- litmap: no-run -->\n\n${fence("js", "const unrun = sum(false);")}`,
    fence("js", "const twice = (n) => n * 2;", "twice(sum([1])); //=> 2"),
    fence("ts", "unrun + 1;"),
    fence("ts", "sum(...); // and so on"),
  ]);
  const { stdout } = project.litmap(["test", "--examples", "README.md"]);
  assert.match(stdout, /unrun is declared by the example at line 17, which is not run/);
  assert.match(stdout, /\n1 passed, 2 failed, 4 skipped\n$/);
  const { stderr } = project.litmap(["check", "--examples", "README.md", "--format", "short"]);
  assert.deepEqual(stderr.match(/^\S+\d/gm), [
    at(project, '"one"'),
    at(project, "false)"),
    at(project, "); // and so on"),
  ]);
});

test("a CommonJS package without exports can be required or imported, in several ways at once", () => {
  const project = readme(
    [
      fence(
        "js",
        'const { one } = require("old");',
        "// or",
        'const { one } = require("old/lib");',
        "throw new Error();",
      ),
      fence(
        "js",
        'import old from "old";',
        'import old from "old/lib";',
        "module.exports = [one, old.one]; //=> [1, 1]",
      ),
    ],
    { "package.json": '{ "name": "old", "type": "commonjs", "main": "lib.js" }', "lib.js": "exports.one = 1;" },
  );
  assert.deepEqual(
    run(project).tests.map((one) => one.ok || placeOf(one)),
    [at(project, "new Error"), true],
  );
});

test("--update rewrites values and output in place, and nothing else", () => {
  const text = (total, list, thrown, printed, inTest) =>
    [
      "> ```js",
      `> const total = 1 + 2; //=> ${total} (a remark)`,
      `> "it"; //=> "it"`,
      `> Array(2).fill("x".repeat(40)); //=> ${list}`,
      `> null.x; // throws ${thrown}`,
      '> console.log("a\\n\\nb");',
      "> ```",
      ">",
      "> ```text output",
      ...printed,
      "> ```",
      "",
      '```ts test="t"',
      `"<" + "<x>>"; // => ${inTest}`,
      "```",
      "",
    ].join("\r\n");
  const project = readme([text(4, "[\r\n> // 1]", "RangeError", [], '"?"')]);
  assert.equal(run(project, "--update").status, 0);
  const item = `> //   '${"x".repeat(40)}'`;
  assert.equal(
    project.read("README.md"),
    text(3, `[\r\n${item},\r\n${item}\r\n> // ]`, "TypeError", ["> a", ">", "> b"], '"@<<x>>"'),
  );
  assert.deepEqual(
    Object.keys(project.snapshot()).filter((name) => name.startsWith("README")),
    ["README.md"],
  );
  assert.equal(project.litmap(["undo"]).status, 0);
  assert.equal(project.read("README.md"), text(4, "[\r\n> // 1]", "RangeError", [], '"?"'));
});

test("--update leaves a value that differs from turn to turn, and still fails", () => {
  const text = fence("js", "for (const n of [1, 2]) n; //=> 1");
  const project = readme([text]);
  assert.deepEqual([run(project, "--update").status, project.read("README.md")], [1, text]);
});

test("the setting takes a document that is not listed, for coverage and for Vitest too", () => {
  const project = readme(
    [
      fence("ts", IMPORT, "sum(1); //=> 1"),
      fence("ts", "console.log(sum(2));"),
      fence("text output", "2"),
      fence("ts", "sum(3); //=> 4"),
      fence("ts ignore", "…"),
    ],
    {
      "package.json": TALLY["package.json"],
      "litmap.json": JSON.stringify({ documents: ["lib.md"], examples: ["README.md"], sync: false }),
      "lib.md": fence(
        "ts file=src/index.ts",
        "export const sum = (n: number) => n;",
        "export function unused() {",
        "  return 1;",
        "}",
      ),
      "vitest.config.js": 'import litmap from "litmap/vite";\nexport default { plugins: [litmap()] };',
    },
  );
  assert.match(project.litmap(["test", "--coverage"]).stdout, /\n2 passed, 1 failed, 1 skipped\n/);
  assert.deepEqual(project.read("coverage/lcov.info").match(/^SF:.*|^DA:4,.*/gm), ["SF:lib.md", "DA:4,0"]);
  linkPackages(project, "litmap", "vitest");
  const { stdout, stderr } = project.exec(process.execPath, ["node_modules/vitest/vitest.mjs", "run"], {
    env: { NO_COLOR: "1" },
  });
  assert.match(stdout, /1 failed \| 2 passed \| 1 skipped/, stderr);
  assert.ok(stderr.includes(at(project, "sum(3)")), stderr);
});

test("check says when it has no code, and warns of an output block that follows no example", () => {
  const project = folder({ "README.md": `${fence("ts", "1;")}\n# Next\n\n${fence("text output", "1")}` });
  assert.match(project.litmap(["check"]).stdout, /^found no TypeScript or JavaScript to check; use --examples/);
  assert.match(
    project.litmap(["check", "--examples"]).stderr,
    /^README.md:7:1: warning: this output block does not follow a code example/,
  );
});

test("a test chunk may have a shebang, exports, and a directive above an import", () => {
  const code = [
    "#!/usr/bin/env node",
    "// @ts-expect-error it has no types",
    'import one from "./untyped.js";',
    "export const two = one + 1;",
    "export default function () {}",
    "export { one };",
    "two; // => 2",
  ];
  const project = folder({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "strict": true, "noUnusedLocals": true } }',
    "untyped.js": "export default 1;",
    "a.md": `# Title\n\n${fence('ts test="t"', ...code)}`,
  });
  passes(tested(project), "t");
  assert.equal(project.litmap(["check"]).stderr, "");
  assert.equal(tested(project.edit("a.md", "import one", "import { one }")).failures[0].location, "a.md:6:10");
});
