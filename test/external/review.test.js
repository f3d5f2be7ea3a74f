// `litmap diff` and `check --since`, in real git repositories.
import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK } from "../helpers/book.js";
import { commitAll, git } from "../helpers/git.js";
import { fence, folder } from "../helpers/support.js";

const LIMITS = fence("ts file=a.ts", "export const low = 1;", "export const high = 2;");

test("rearranging the documents makes no difference, and a change is a patch that names its place", () => {
  const project = commitAll(folder({ "a.md": LIMITS }));
  project.write({
    "a.md": fence("ts file=a.ts", "export const low = 1;", "<<high>>"),
    "b é.md": `Why.\n\n${fence("ts name=high", "export const high = 2;")}`,
  });
  const same = project.litmap(["diff", "--exit-code"]);
  assert.deepEqual([same.status, same.stdout], [0, ""]);

  const before = project.edit("b é.md", "= 2", "= 3").snapshot();
  const { status, stdout } = project.litmap(["diff", "--exit-code", "main"]);
  assert.equal(status, 1);
  assert.match(stdout, /^@@ -1,2 \+1,2 @@ b é\.md:4$/m);
  assert.deepEqual(project.snapshot(), before);
  const plain = folder({ "a.ts": "export const low = 1;\nexport const high = 2;\n", patch: stdout });
  git(plain, "apply", "patch");
  assert.equal(plain.read("a.ts"), "export const low = 1;\nexport const high = 3;\n");
});

test("a change that only an earlier stage has is shown with that stage", () => {
  const project = commitAll(folder(BOOK)).edit("ch1.md", "rate = 2", "rate = 7");
  assert.match(
    project.litmap(["diff"]).stdout,
    /^\+\+\+ b\/price\.ts\t\(at stage ch1\.md\)\n@@.* ch1\.md:\d+\n-.*2;\n\+.*7;/m,
  );
});

test("an unknown revision, and a folder outside git, are errors", () => {
  for (const project of [commitAll(folder({ "a.md": LIMITS })), folder({ "a.md": LIMITS })])
    for (const args of [["diff"], ["check", "--since"]]) {
      const { status, stderr } = project.litmap([...args, "nowhere"]);
      assert.notEqual(status, 0);
      assert.match(stderr, /error: .*(?:nowhere|git)/);
    }
});

test("--since warns of a name that is gone, and not of one that moved, links to a site or is in a changelog", () => {
  const project = commitAll(
    folder({
      "README.md": "Call `readRows()` or `trim`, with `text`. It is like [`readRows`](https://example.com/).\n",
      "CHANGELOG.md": "Removed `readRows`.\n",
      "a.ts": "export function readRows(text: string) {}\nexport function trim() {}\n",
    }),
  );
  project.write({ "a.ts": "export function readLines() {}\n", "b.ts": "export function trim() {}\n" });
  const found = JSON.parse(project.litmap(["check", "--since", "HEAD", "--format=json"]).stdout);
  assert.deepEqual(
    found.map(({ path, column, message, fix }) => [path, column, message, fix]),
    [
      [
        "README.md",
        7,
        "the text names readRows, which a.ts declared at HEAD and is now gone",
        "did you mean readLines?",
      ],
    ],
  );
});

test("--since says nothing of a name that only a test declared, nor in a changeset", () => {
  const tests = { "a.test.ts": "one", "a.test-d.ts": "two", "test/a.ts": "three", "src/__tests__/a.ts": "four" };
  const project = commitAll(
    folder({
      "README.md": "Pass `one`, `two`, `three` or `four` to `latest`.\n",
      ".changeset/tidy.md": "Remove `latest`.\n",
      "latest.ts": "export const latest = 1;\n",
      ...Object.fromEntries(Object.entries(tests).map(([file, name]) => [file, `const ${name} = 1;\n`])),
    }),
  );
  for (const file of ["latest.ts", ...Object.keys(tests)]) project.remove(file);
  const { stdout } = project.litmap(["check", "--since", "HEAD", "--format=json", "README.md", ".changeset/tidy.md"]);
  assert.deepEqual(
    JSON.parse(stdout).map(({ path, message }) => [path, message]),
    [["README.md", "the text names latest, which latest.ts declared at HEAD and is now gone"]],
  );
});
