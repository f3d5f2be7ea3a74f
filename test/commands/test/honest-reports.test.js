import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, where } from "../../helpers/support.js";
import { tested } from "../../helpers/testing.js";

const examples = (text, ...args) => tested(folder({ "a.md": text }), "--examples", "a.md", ...args);
const placesOf = ({ failures }) => failures.map(({ frames }) => frames[0]);

test("the summary counts the values that were checked, the examples that only ran, and the blocks that did not", () => {
  const text = [
    fence("js", "for (const n of [1, 1]) n; //=> 1", "assert.ok(true);", "console.log(2);"),
    "It prints:\n",
    fence("text output", "2"),
    fence("js", "Math.max(2, 7); // 2"),
    fence("", "1; //=> 2"),
    "Shown:\n\n    ```js\n    1; //=> 2\n    ```\n",
  ].join("\n");
  const { stdout, stderr } = folder({ "a.md": text }).litmap(["test", "--examples", "a.md"]);
  assert.deepEqual(stdout.split("\n").slice(-4), [
    "examples checked 3 values; 1 example ran without checking any (add // => or an output block)",
    "2 blocks that may be meant as tests did not run; the warnings say why",
    "2 passed, 0 failed",
    "",
  ]);
  assert.deepEqual(stderr.match(/^a\.md.*/gm), [
    "a.md:17:1: warning: this block is not run, because it is not marked as ts or js",
    "a.md:23:5: warning: this block is not run, because it is indented by four columns or more",
  ]);
});

test("an assertion that never ran is reported, and one that a later example runs is not", () => {
  const text = [
    fence("js", "function later() {", "  1; //=> 1", "}"),
    fence("js", "later();"),
    fence("ts test=idle", "[].forEach((one) => {", "  one; //=> 7", "});"),
  ].join("\n");
  assert.deepEqual(examples(text).stdout.match(/warning: .*/g), [
    `warning: the assertion at a.md:${where(text, "7")} never ran`,
  ]);
});

test("examples are found in containers and HTML, and with a site generator's suffix", () => {
  const text = [
    '!!! note "Title"\n\n    ```ts\n    10; //=> 0\n    ```\n',
    "<details>\n```js\n20; //=> 0\n\nvoid 0;\n```\n</details>\n",
    "<Tabs>\n  <Tab>\n\n    ```js\n    30; //=> 0\n    ```\n\n  </Tab>\n</Tabs>\n",
    fence("ts:line-numbers {1}", "40; //=> 0"),
  ].join("\n");
  const project = folder({ "a.md": text });
  assert.deepEqual(
    placesOf(tested(project, "--examples", "a.md")),
    ["10;", "20;", "30;", "40;"].map((needle) => `a.md:${where(text, needle)}`),
  );
  tested(project, "--examples", "--update", "a.md");
  assert.equal(project.read("a.md"), text.replace(/(\d0); \/\/=> 0/g, "$1; //=> $1"));
});

test("an output block belongs to the nearest example of its section, and to no other", () => {
  const text = [
    fence("js", "console.log(1);"),
    "So:\n",
    fence("text output", "2"),
    fence("js", "0;"),
    "# Next\n",
    fence("text output", "3"),
  ].join("\n");
  const result = examples(text);
  assert.deepEqual(placesOf(result), [`a.md:${where(text, "```text output\n2")}`]);
  assert.match(result.stderr, /^a\.md:17:1: warning: this output block does not follow/);
});

test("an example that prints without end fails alone, with a short report", () => {
  const text = fence("js", 'for (;;) console.log("#".repeat(999));') + fence("js", "1; //=> 1");
  const result = examples(text);
  assert.deepEqual(placesOf(result), [`a.md:${where(text, "log")}`]);
  assert.equal(result.tests[1].ok, true);
  assert.ok(result.stdout.length < 20_000);
});

test("an error after an arrow may be thrown or be the value, and must be the right one", () => {
  const right = [
    'JSON.parse("{"); // => SyntaxError',
    'await Promise.reject(new Error("no")); //=> Error: no',
    'new RangeError("x"); //=> RangeError: x',
    "[].at.constructor.name.at; void 0, TypeError; //=> TypeError",
  ];
  const wrong = ['JSON.parse("1"); // => SyntaxError', "null.x; // => RangeError"];
  const { tests } = examples([...right, ...wrong].map((line) => fence("js", line)).join(""));
  assert.deepEqual(
    tests.map(({ ok }) => ok),
    [true, true, true, true, false, false],
  );
});

test("an example may declare a name again, and later examples get the last one", () => {
  const text = [
    fence(
      "ts",
      'import { sep } from "node:path";',
      "const total = 1; //=> 1",
      "const first = { total, sep }; //=> { total, sep }",
      'const total = String(total + 1); //=> "2"',
      "const { sep } = { sep: 3 };",
      "function f() { return 1; }",
      "f(); //=> 1",
      "function f() { return 2; }",
    ),
    fence("ts", '[total, first.total, sep, f()]; //=> ["2", 1, 3, 2]'),
  ].join("");
  const project = folder({ "a.md": text, "tsconfig.json": '{ "compilerOptions": { "noResolve": true } }' });
  assert.equal(tested(project, "--examples", "a.md").status, 0);
  assert.doesNotMatch(project.litmap(["check", "--examples", "a.md"]).stderr, /redeclare|Duplicate|conflicts/);
});

test("a type, and a variable with a type annotation, may be declared again too", () => {
  const text = [
    fence(
      "ts",
      "type Id = number;",
      "const id: Id = 1; //=> 1",
      "type Id = string;",
      'const id: Id = "a"; //=> "a"',
      "class Box { size = 1; }",
      "let box: Box = new Box();",
      'class Box { size = "2"; }',
      "let box: Box = new Box();",
      "const Unit = 0;",
      "type Unit = typeof Unit;",
    ),
    fence("ts", 'const all: [Id, string, Unit] = [id, box.size, Unit]; //=> ["a", "2", 0]'),
  ].join("");
  const project = folder({ "a.md": text });
  assert.equal(tested(project, "--examples", "a.md").status, 0);
  const { status, stderr } = project.litmap(["check", "--examples", "a.md"]);
  assert.equal(status, 0, stderr);
});

test("an arrow after a type does not fail an example, and is reported as not checked", () => {
  const text = fence("ts", "type Key = keyof { a: 1 };", '// => "a"', "1 + 1; // => 2");
  const { status, stdout } = folder({ "a.md": text }).litmap(["test", "--examples", "a.md"]);
  assert.equal(status, 0, stdout);
  assert.match(stdout, /checked 1 value\b/);
  assert.match(stdout, /warning: the assertion at a\.md:3:1 never ran/);
});

test("an object without a prototype equals the same plain one in an example, but not in a test", () => {
  const line = (value) => `[new Map([[1, { __proto__: null, a: 1 }]])]; //=> [new Map([[1, { a: ${value} }]])]`;
  const { tests } = examples(fence("js", line(1)) + fence("js", line(2)) + fence("ts test=strict", line(1)));
  assert.deepEqual(
    tests.map(({ ok }) => ok),
    [true, false, false],
  );
});
