import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, linkPackages, ROOT } from "../../helpers/support.js";
import { passes, tested } from "../../helpers/testing.js";

const script = (name) => `import { test } from "node:test";\ntest("${name}", () => {});`;

test("the tests setting chooses outputs and plain files, and leaves test chunks alone", () => {
  const project = folder({
    "litmap.json": JSON.stringify({ tests: ["test/**/*.{ts,mjs}", "!test/slow/**"] }),
    "a.md": [
      fence("ts file=test/one.ts", script("output")),
      fence("ts file=test/slow/two.ts", script("excluded")),
      fence("ts file=other.test.ts", script("unlisted")),
      fence('ts test="chunk"', "1;"),
    ].join("\n"),
    "test/plain.mjs": script("plain"),
  });
  passes(tested(project), "chunk", "output", "plain");
  passes(tested(project, "other.test.ts"), "unlisted");
  passes(tested(project.write({ "litmap.json": '{ "tests": ["!a.md"] }' })), "chunk", "unlisted");
});

test("a Playwright spec fails with the pattern that excludes it", () => {
  const project = folder({
    "a.md": fence("ts file=e2e/a.spec.ts", 'import { test } from "@playwright/test";') + fence('ts test="chunk"', "1;"),
  });
  const [failure, more] = tested(project).failures;
  assert.deepEqual([failure.location, more], ["a.md:2:1", undefined]);
  const [setting] = /"tests": \[.*\]/.exec(failure.message);
  passes(tested(project.write({ "litmap.json": `{ ${setting} }` })), "chunk");
});

test("a document that gives node:test or Mocha no tests fails, and one whose tests are on disk runs them", () => {
  const project = folder({
    "none.md": fence("ts file=one.ts", script("not a test file")),
    "disk.md": fence("ts file=a.test.ts", 'throw new Error("it ran");'),
  });
  linkPackages(project, "mocha").litmap(["tangle"]);
  const mocha = ["node_modules/mocha/bin/mocha.js", "--require", `${ROOT}dist/register.js`, "none.md"];
  for (const [{ status, stdout, stderr }, expected] of [
    [project.node(["--test", "none.md"]), /this document has no tests/],
    [project.exec(process.execPath, mocha), /this document has no tests/],
    [project.node(["--test", "disk.md"]), /it ran/],
  ]) {
    assert.equal(status, 1);
    assert.match(stdout + stderr, expected);
  }
});

test("the tests setting takes Vitest's patterns, and a folder, and parentheses that are part of a name", () => {
  const files = { "a.md": fence("ts file=(app)/a.spec.mts", script("output")), "src/b.test.ts": script("plain") };
  for (const [pattern, ...names] of [
    ["**/*.{test,spec}.?(c|m)[jt]s?(x)", "output", "plain"],
    ["(app)/*.mts", "output"],
    ["src", "plain"],
  ])
    passes(tested(folder({ ...files, "litmap.json": JSON.stringify({ tests: [pattern] }) })), ...names);
});
