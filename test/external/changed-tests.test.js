// The runs that depend on git or on a watcher.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { commitAll } from "../helpers/git.js";
import { logOf, RELATED, SYNC } from "../helpers/runners.js";
import { fence, folder, linkPackages, listen, ROOT, until } from "../helpers/support.js";

const RUNNERS = {
  Vitest: {
    files: {
      "vitest.config.mjs":
        'import litmap from "litmap/vite";\nexport default { plugins: [litmap()], test: { globals: true } };',
    },
    changed: [`${ROOT}node_modules/vitest/vitest.mjs`, "run", "--changed"],
    watch: [`${ROOT}node_modules/vitest/vitest.mjs`, "--watch"],
    isIdle: /Waiting for file changes|Watching for file changes/g,
  },
  Jest: {
    files: { "package.json": '{ "jest": { "preset": "litmap", "cacheDirectory": ".jest" } }' },
    changed: [`${ROOT}node_modules/jest/bin/jest.js`, "--onlyChanged"],
    watch: [`${ROOT}node_modules/jest/bin/jest.js`, "--watchAll", "--no-watchman", "--runInBand"],
    isIdle: /Ran all test suites/g,
  },
};

for (const [name, { files, changed, watch, isIdle }] of Object.entries(RUNNERS))
  describe(name, () => {
    const projectOf = () => linkPackages(folder({ ...SYNC, ...RELATED, ...files }), "litmap", "vitest");

    test("runs the tests of the ignored outputs whose code has changed, even by the loss of a document", async () => {
      const project = commitAll(projectOf());
      project.edit("a.md", "```ts", "More prose.\n\n```ts").remove("b.md");
      const { status, log } = await logOf(project, changed);
      assert.equal(status, 1, log);
      assert.match(log, /FAIL.*one\.test\.ts/);
      assert.match(log, /Tests:? +1 failed(?: \(1\)|, 1 total)/, log);
    });

    test("runs the tests of a document that has a name outside ASCII, and that git moved out of the project", async () => {
      const project = projectOf();
      commitAll(project.write({ "é.md": project.read("b.md"), "b.md": "", "drafts/litmap.json": "{}" }));
      project.exec("git", ["mv", "é.md", "drafts/é.md"]);
      const { status, log } = await logOf(project, changed);
      assert.equal(status, 1, log);
      assert.match(log, /FAIL.*one\.test\.ts/);
    });

    test("in watch mode, follows an edit to a document, and finds a new test output", async (t) => {
      const project = projectOf();
      const child = project.spawn(process.execPath, watch, { env: { NO_COLOR: "1" } });
      t.after(() => child.kill());
      const heard = listen(child);
      const log = () => heard.stdout + heard.stderr;
      await until(() => log().match(isIdle), log);
      project.edit("a.md", "= 2", "= 345");
      await until(() => log().includes("345") && log().match(isIdle).length > 1, log);
      project.write({ "c.md": fence("ts file=new.test.ts", 'test("is new", () => expect(1).toBe(2));') });
      await until(() => log().includes("c.md:2:"), log);
    });
  });

test("with only the Jest transformer, a changed document runs every test, and a changed script only its own", async () => {
  const project = folder({
    "package.json": JSON.stringify({ jest: { transform: { "\\.ts$": "litmap/jest" }, cacheDirectory: ".jest" } }),
    ".gitignore": "node_modules\n.jest\n",
    "é.md": fence("ts file=one.ts", "export const one = 1;"),
    "one.test.ts": 'import { one } from "./one.js";\ntest("one", () => expect(one).toBe(1));\n',
    "two.test.ts": 'test("two", () => expect(2).toBe(2));\n',
  });
  commitAll(linkPackages(project, "litmap")).edit("two.test.ts", '"two"', '"2"');
  assert.match((await logOf(project, RUNNERS.Jest.changed)).log, /Tests: +1 passed, 1 total/);
  const { status, log } = await logOf(project.edit("é.md", "= 1", "= 3"), RUNNERS.Jest.changed);
  assert.equal(status, 1, log);
  assert.match(log, /FAIL.*one\.test\.ts/);
});
