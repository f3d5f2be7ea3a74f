import assert from "node:assert/strict";
import { test } from "node:test";
import { SaxesParser } from "saxes";
import { folder, where } from "../../helpers/support.js";
import { tested, withTests } from "../../helpers/testing.js";

const NASTY = '<a> & "b" 100%0A, c: ::d\n::error::forged # SKIP ]]>\r\n    at fake (/x.ts:1:1)';
const TEXT = withTests("md", {
  "test: fine": "",
  "z.test.ts": `import test from "node:test";\nconst nasty = ${JSON.stringify(NASTY)};\ntest(nasty, () => {\n  <<the failure>>\n});`,
  "the failure": 'console.log(nasty, "\\0\\x1b[31m");\nthrow new Error(nasty + "\\0\\ud800");',
});
const project = folder({ "a, b: 1%.md": TEXT });
const [TEST_AT, THROWN_AT] = ["test(nasty", "new Error"].map((needle) => `a, b: 1%.md:${where(TEXT, needle)}`);

function report(reporter) {
  const { status, stdout, stderr } = project.litmap(["test", "--reporter", reporter]);
  assert.deepEqual({ status, stderr }, { status: 1, stderr: "" });
  return stdout;
}

/** The test's place, the one true frame and the source line are there, and nothing of ours or Node's. */
function locates(text) {
  for (const wanted of [TEST_AT, `at ${THROWN_AT}`, `${THROWN_AT.split(":").at(-2)} | throw new Error`])
    assert.ok(text.includes(wanted), `${wanted} in ${text}`);
  assert.doesNotMatch(text, /node:internal|dist\/|z\.test\.ts|litmap:/);
}

function elementsOf(xml) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => open.push(elements[elements.push({ tag: tag.name, ...tag.attributes, text: "" }) - 1]));
  parser.on("text", (text) => Object.assign(open.at(-1) ?? {}, { text: open.at(-1)?.text + text }));
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return elements;
}

test("spec locates a failure, and ends in the totals", () => {
  const text = report("spec");
  locates(text);
  assert.match(text, /\n1 passed, 1 failed\n$/);
});

test("TAP has one point a test, whatever the names hold", () => {
  const { tests, stdout } = tested(project);
  assert.deepEqual(
    tests.map(({ ok, location }) => [ok, location]),
    [
      [true, undefined],
      [false, TEST_AT],
    ],
  );
  assert.match(tests[1].name, /forged \\# SKIP/);
  assert.deepEqual(
    stdout.split("\n").filter((line) => !/^(?:TAP|(?:not )?ok |#| {2}|1\.\.2$|$)/.test(line)),
    [],
  );
  locates(stdout);
});

test("JUnit parses, and gives back names, messages and output whole", () => {
  assert.throws(() => elementsOf("<a b='<'/>"));
  const elements = elementsOf(report("junit"));
  const last = (tag) => elements.findLast((element) => element.tag === tag);
  assert.deepEqual([last("testsuites").tests, last("testsuites").failures], ["2", "1"]);
  const { name, file, line } = last("testcase");
  assert.deepEqual([name, `${file}:${line}:1`], [NASTY, TEST_AT]);
  assert.ok(last("failure").message.startsWith(`Error: ${NASTY}`));
  assert.ok(last("system-out").text.startsWith(NASTY));
  locates(last("failure").text);
});

test("GitHub gets one whole annotation, and no forged one", () => {
  const commands = report("github")
    .split(/\r\n|\r|\n/)
    .filter((line) => line.trimStart().startsWith("::"));
  assert.equal(commands.length, 1);
  const [, properties, message] = /^::error (.*?)::(.*)$/.exec(commands[0]);
  const { file, line, col, title } = Object.fromEntries(
    properties.split(",").map((pair) => pair.split(/=(.*)/, 2).map(decodeURIComponent)),
  );
  assert.deepEqual([`${file}:${line}:${col}`, title], [THROWN_AT, NASTY]);
  assert.ok(decodeURIComponent(message).startsWith(`Error: ${NASTY.split("\r")[0]}`));
  locates(decodeURIComponent(message));
});

test("a report has a test's own notes, and not node:test's totals", () => {
  const noted = folder({ "a.md": withTests("md", { "test: notes": 't.diagnostic("so far");' }) });
  assert.equal(noted.litmap(["test"]).stdout, "a.md\n  ✔ notes\n  | so far\n\n1 passed, 0 failed\n");
});

const isNewNode = process.version >= "v26";
const testFile = (code) =>
  folder({ "a.md": withTests("md", { "a.test.ts": `import test from "node:test";\n${code}` }) });

test("what a test gives to t.log is shown", { skip: !isNewNode }, () => {
  assert.match(testFile('test("logs", (t) => t.log("a clue"));').litmap(["test"]).stdout, /a clue/);
});

test("a test that should fail is a failure only if it passes", { skip: !isNewNode }, () => {
  const { failures } = tested(
    testFile(`test("passes", { expectFailure: true }, () => {});
test("throws", { expectFailure: true }, () => { throw new Error("known"); });`),
  );
  assert.deepEqual(
    failures.map(({ name, message }) => [name, /expected to fail/.test(message)]),
    [["passes", true]],
  );
});

test("node:test's snapshots are written by --update, and by the flag that a missing one names", {
  skip: !isNewNode,
}, () => {
  const snapshots = testFile('test("snap", (t) => t.assert.snapshot({ a: 1 }));');
  const missing = snapshots.litmap(["test"]);
  assert.equal(missing.status, 1);
  const statusesOf = (...runs) => runs.map((flags) => snapshots.litmap(["test", ...flags]).status);
  assert.deepEqual(statusesOf([/--test-[\w-]+/.exec(missing.stdout)[0]], []), [0, 0]);
  snapshots.edit("a.md", "a: 1", "a: 2");
  assert.deepEqual(statusesOf([], ["--update"], []), [1, 0, 0]);
});

test("Node's own flags reach the tests", () => {
  const collects = testFile('test("gc", () => globalThis.gc());');
  assert.deepEqual([collects.litmap(["test"]).status, collects.litmap(["test", "--expose-gc"]).status], [1, 0]);
});
