import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { FORMATS, fence, folder, where } from "../helpers/support.js";
import { passes, tested, withTests } from "../helpers/testing.js";

for (const format of FORMATS) {
  for (const type of ["module", "commonjs"]) {
    test(`in .${format} and a ${type} package, a failure's test, frames and source all name the document`, () => {
      const text = withTests(format, {
        "test: in a chunk": 'import { check } from "./src/lib.js";\n  check(3);',
        "the failure": 'const label = "🧵"; throw new RangeError(label);',
        "src/lib.ts": "export function check(size: number): void {\n  <<the check>>\n}",
        "the check": "if (size > 2) {\n\t<<the failure>>\n}",
        "src/lib.test.ts":
          'import { test } from "node:test";\nimport { check } from "./lib.js";\n  test("in an output", () => check(4));',
      });
      const plain = `import { it } from "node:test";\nimport { check } from "./doc.${format}";\nit("in a plain file", () => { check(5); });\n`;
      const doc = (needle) => `doc.${format}:${where(text, needle)}`;
      const { status, stderr, tests } = tested(
        folder({ "package.json": JSON.stringify({ type }), [`doc.${format}`]: text, "plain.test.ts": plain }),
      );
      assert.deepEqual({ status, stderr }, { status: 1, stderr: "" });
      assert.deepEqual(
        tests.map(({ name, location, frames }) => [name, location, ...frames]),
        [
          ["in a chunk", `doc.${format}:3:1`, doc("new RangeError"), doc("check(3)")],
          ["in a plain file", "plain.test.ts:3:1", doc("new RangeError"), `plain.test.ts:${where(plain, "check(5)")}`],
          ["in an output", doc('test("in an'), doc("new RangeError"), doc("check(4)")],
        ],
      );
      const line = where(text, "new RangeError").split(":")[0];
      for (const { message } of tests)
        assert.match(message, new RegExp(`^  ${line} \\| const label.*\\n +\\| {26}\\^\\^\\^$`, "m"));
    });
  }
}

const run = (parts, files = {}) => tested(folder({ "doc.md": withTests("md", parts), ...files }));

test("a test has assert, t, the set-up, chunks, await and return", () => {
  const result = run({
    "test: first":
      'assert.equal(await twice(<<the number>>), 4);\nassert.equal(t.name, "first");\nif (path) return;\nassert.fail();',
    "test setup": 'import path from "node:path";\nconst twice = async (n: number) => n * 2;',
    "the number": "2",
    "test: is strict": 'const t = "its own";\nassert.throws(() => assert.equal(1, "1"));',
  });
  passes(result, "first", "is strict");
});

test("tests of one name in two documents are two tests, each with its own set-up", () => {
  const own = (n) => withTests("nw", { "test setup": `const n = ${n};`, "test: same": `n; // => ${n}` });
  passes(tested(folder({ "a.nw": own(1), "b.nw": own(2) })), "same", "same");
});

test("each test's imports are its own, stay live, and start from the document's folder", () => {
  const text = withTests("md", {
    "test: one":
      'import { count, add, type Kind } from "./a.js";\nimport * as all from "./a.js";\nconst kind: Kind = 1;\nadd();\n[count, all.count]; // => [kind, 1]',
    "test: again": 'import { count, type Kind } from "./a.js";\ncount as Kind; // => 1',
    "test: clashing":
      'import all, { count, URL, t } from "./b.js";\nimport assert from "node:assert";\nassert.equal(count, "9");\n[all, URL, t]; // => [6, 7, 8]',
    "test: untouched": 'typeof URL; // => "function"',
  });
  const files = {
    "docs/doc.md": text,
    "docs/a.ts": "export type Kind = number;\nexport let count = 0;\nexport const add = () => count++;",
    "docs/b.ts": "export default 6;\nexport const URL = 7, t = 8, count = 9;",
  };
  for (const type of ["module", "commonjs"])
    passes(
      tested(folder({ ...files, "package.json": JSON.stringify({ type }) })),
      "one",
      "again",
      "clashing",
      "untouched",
    );
});

describe("// =>", () => {
  test("asserts deep equality of any expression statement", () => {
    const code = [
      "({ a: [1] }); // => { a: [1] }",
      "[1, 2]\n  .map((n) => n * 2); // => [2, 4];",
      "await Promise.resolve(1) //=> 1 // why",
      '"a"; /* note */\n// => "a"',
      "[3].map((n) => {\n  n; // => 3\n  return n;\n}); // => [3]",
      'const text = "// => no";',
    ];
    passes(run({ "test: all": code.join("\n") }), "all");
  });

  test("fails at its expression, with both values and a diff", () => {
    const parts = { "test: t": "if (true) {\n  <<the step>>\n}", "the step": "  [1, { a: 2 }]; // => [1, { a: 3 }]" };
    const [{ frames, expected, actual, message }] = run(parts).failures;
    assert.deepEqual(
      [frames, expected, actual],
      [[`doc.md:${where(withTests("md", parts), "[1, { a: 2")}`], "[ 1, { a: 3 } ]", "[ 1, { a: 2 } ]"],
    );
    assert.match(message, /^- +a: 3\n\+ +a: 2$/m);
  });

  test("fails without a value, which --update writes", () => {
    const project = folder({ "a.md": withTests("md", { "test: t": "6 * 12; //=>" }) });
    assert.match(tested(project).failures[0].message, /no value after the arrow/);
    assert.equal(tested(project, "--update").status, 0);
    assert.equal(project.read("a.md"), withTests("md", { "test: t": "6 * 12; //=> 72" }));
  });

  for (const code of [
    "let x; // => 1",
    "// => 1",
    "f(1, // => 1\n2);",
    "if (a) { 1; } // => 1",
    "1; // => one two",
    "1; // => 1), (2",
  ]) {
    test(`is an error in ${JSON.stringify(code)}`, () => {
      const { status, tests } = run({ "test: t": code });
      assert.deepEqual(
        [status, tests.map(({ ok, location }) => [ok, location])],
        [1, [[false, `doc.md:${where(withTests("md", { "test: t": code }), "// =>")}`]]],
      );
    });
  }
});

test("assert.ok quotes its own expression, in a chunk and in a file", () => {
  const code = 'assert.ok(true);\nconst s: string = ")";\nassert.ok(s.length\n  === ")".length + 1);';
  const file = `import assert from "node:assert";\nimport test from "node:test";\ntest("file", () => {\n${code}\n});`;
  const project = folder({
    "doc.md": withTests("md", { "test: chunk": code, "out.test.ts": file }),
    "plain.test.ts": file,
  });
  project.litmap(["tangle"]);
  const { failures } = tested(project);
  assert.equal(failures.length, 3);
  for (const { message } of failures)
    assert.ok(message.includes('falsy value:\n\n  assert.ok(s.length\n  === ")".length + 1)\n'), message);
});

describe("a script test", () => {
  const SETUP = fence(
    "ts test-setup",
    "function withList(script) {",
    "  const list = [];",
    "  script(list);",
    '  return list.join(" ") || 0;',
    "}",
    "const later = async (script) => await script(2);",
    'const known = "a";',
  );
  const script = (info, ...body) => fence(`ts ${info}`, ...body);

  test("compares what its runner returns", () => {
    const tests = [
      script("test=number runner=withList expect=0"),
      script('test=text runner=withList expect="two words"', 'subject.push("two", "words");'),
      script(`test=quoted runner=withList expect='"4"'`, "subject.push(4);"),
      script("test=name runner=withList expect=known", 'subject.push("a");'),
      script('test=waits runner=later expect="[2]"', "return [await subject];"),
    ];
    passes(tested(folder({ "doc.md": SETUP + tests.join("") })), "number", "text", "quoted", "name", "waits");
  });

  test("shows its name, expect 5 and actual 6", () => {
    const text = SETUP + script('test="Two plus three is five" runner=later expect=5', "return subject + 4;");
    const { stdout } = folder({ "doc.md": text }).litmap(["test"]);
    assert.match(stdout, /✖ Two plus three is five \(doc\.md:10:1\)[\s\S]*\n {2}expect 5\n {2}actual 6\n/);
    assert.ok(stdout.includes(`at doc.md:${where(text, "expect=5")}\n`), stdout);
  });

  test("fails where a step throws, a runner is missing, or a runner runs nothing", () => {
    const text = `${SETUP}${script("test=a runner=withList expect=0", 'throw new Error("step");')}${script("test=b runner=absent expect=0")}${script("test=c runner=Boolean expect=true")}`;
    const places = ['new Error("step', "absent", "expect=true"].map((needle) => `doc.md:${where(text, needle)}`);
    assert.deepEqual(
      tested(folder({ "doc.md": text })).failures.map(({ frames }) => frames[0]),
      places,
    );
  });

  test("needs both a runner and a result", () => {
    assert.match(
      tested(folder({ "doc.md": script("test=a runner=f") })).stderr,
      /^doc\.md:1:14: error: a script test needs both/,
    );
  });

  test("is also a plain function, from litmap/testing", () => {
    const file =
      'import { test } from "node:test";\nimport { testit } from "litmap/testing";\nconst runner = (script) => script(2);\ntest("right", testit(runner, 4, (n) => n * 2));\ntest("wrong", testit(runner, 5, (n) => n * 3));\n';
    for (const type of ["module", "commonjs"]) {
      const { tests } = tested(folder({ "a.test.ts": file, "package.json": JSON.stringify({ type }) }));
      assert.deepEqual(
        tests.map(({ ok, frames, expected, actual }) => [ok, ...frames, expected, actual]),
        [
          [true, undefined, undefined],
          [false, `a.test.ts:${where(file, "testit(runner, 5")}`, "5", "6"],
        ],
      );
    }
  });
});

test("a test() inside a test chunk is refused, and t.test runs", () => {
  for (const code of ['test("x", () => {});', 'import { it as check } from "node:test";\ncheck.skip("x");']) {
    assert.match(run({ "test: t": code }).failures[0].message, /cannot be called inside a test chunk/);
  }
  passes(run({ "test: t": "const test = (n) => n;\n[test].map((it) => it(1)); // => [1]" }), "t");
  const { status, failures } = run({ "test: t": 'await t.test("inner", () => assert.fail());' });
  assert.deepEqual([status, failures.map(({ name }) => name)], [1, ["t > inner"]]);
});

test("a syntax error or a missing import in a test is reported in the document", () => {
  for (const [code, needle] of [
    ["if (a) { const = 1;", "= 1"],
    ['import { x } from "./absent.js";\nx;', '"./absent'],
  ]) {
    const parts = { "test: bad": code, "test: next": "1;" };
    assert.deepEqual(
      run(parts).tests.map(({ location }) => location),
      [`doc.md:${where(withTests("md", parts), needle)}`],
    );
  }
});
