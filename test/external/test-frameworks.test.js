import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { FORMATS, fence, folder, linkPackages, listen, ROOT, until, where } from "../helpers/support.js";
import { withTests } from "../helpers/testing.js";

const bin = (path) => `${ROOT}node_modules/${path}`;

/** How each framework is set up and run, as the manual says, and how its log counts tests. */
const FRAMEWORKS = {
  "node:test": {
    header: 'import { it } from "node:test";',
    args: (doc) => [
      "--enable-source-maps",
      "--import",
      "litmap/register",
      "--test",
      "--test-reporter=spec",
      doc,
      "plain.test.ts",
    ],
    // It counts the subtest too.
    totals: /pass 3\n.*fail 4\n/,
  },
  Vitest: {
    header: 'import { it } from "vitest";',
    files: { "vitest.config.mjs": 'import litmap from "litmap/vite";\nexport default { plugins: [litmap()] };' },
    args: () => [bin("vitest/vitest.mjs"), "run"],
    totals: /Tests +4 failed \| 2 passed/,
  },
  Jest: {
    header: "",
    files: {
      "jest.config.json": JSON.stringify({
        transform: { "\\.(md|nw|tsx?)$": "litmap/jest" },
        moduleFileExtensions: ["js", "ts", "tsx", "json", "md", "nw"],
        testMatch: ["**/*.test.ts", "**/docs/*.{md,nw}"],
        cacheDirectory: ".jest",
      }),
    },
    args: () => [bin("jest/bin/jest.js")],
    totals: /Tests: +4 failed, 2 passed/,
  },
  Mocha: {
    header: "",
    args: (doc) => [bin("mocha/bin/mocha.js"), "--require", `${ROOT}dist/register.js`, doc, "plain.test.ts"],
    totals: /2 passing.*\n +4 failing/,
  },
};

function projectFor({ header, files }, format) {
  const text = withTests(format, {
    "test: fails in a chunk": 'import { check } from "../src/lib.js";\n    check(3);',
    "the failure": 'const label = "é"; throw new RangeError(label);',
    "src/lib.ts":
      'import { limit } from "../limit.js";\nexport function check(size: number): number {\n  <<the check>>\n  return size;\n}',
    "the check": "if (size > limit) {\n    <<the failure>>\n}",
    "test: passes": 'import { check } from "../src/lib.js";\nawait t.test("inner", () => {});\ncheck(1); // => 1',
    "test: is falsy": "const n: number = 1;\n  assert.ok(n > 2);",
    "src/lib.test.ts": `${header}\nimport { check } from "./lib.js";\nit("fails in an output", () => { check(4); });`,
  });
  const plain = [
    header,
    'import { testit } from "litmap/testing";',
    `import { check } from "./docs/doc.${format}";`,
    'import { check as same } from "./src/lib.js";',
    'it("fails in a plain file", () => { check(5); });',
    'it("has one instance", testit((script) => script(same), true, (other) => other === check));',
  ].join("\n");
  const project = folder({
    ...files,
    "package.json": '{ "type": "module" }',
    [`docs/doc.${format}`]: text,
    "plain.test.ts": plain,
    "limit.ts": "export const limit: number = 2;",
  });
  linkPackages(project, "litmap", "vitest");
  return { project, text, plain };
}

async function logOf(project, args) {
  const { status, stdout, stderr } = await project.finish(process.execPath, args, { env: { NO_COLOR: "1" } });
  return { status, log: stripVTControlCharacters(stdout + stderr) };
}

describe("a failure in a nested, indented chunk is reported at its line and column", { concurrency: 2 }, () => {
  for (const [name, framework] of Object.entries(FRAMEWORKS)) {
    for (const format of FORMATS) {
      test(`by ${name}, in .${format}`, async () => {
        const { project, text, plain } = projectFor(framework, format);
        const { status, log } = await logOf(project, framework.args(`docs/doc.${format}`));
        assert.notEqual(status, 0);
        assert.match(log, framework.totals, log);
        for (const needle of ["new RangeError", "check(3)", "check(4)", "ok(n > 2)"]) {
          assert.match(log, new RegExp(`docs/doc\\.${format}:${where(text, needle)}\\b`), `${needle} in ${log}`);
        }
        assert.match(log, new RegExp(`plain\\.test\\.ts:${where(plain, "check(5)")}\\b`));
        assert.match(log, /falsy value:\s+assert\.ok\(n > 2\)/);
        assert.doesNotMatch(log, /lib\.ts:\d|-tests\.ts:\d|harness\.c?js/);
      });
    }
  }
});

test("Mocha runs tests that can only be ES modules", async () => {
  const { project } = projectFor(FRAMEWORKS.Mocha, "md");
  project.write({
    "docs/doc.md": withTests("md", { "test setup": "const n = await 1;", "test: t": "n; // => 1" }),
    "plain.test.ts": 'it("u", () => import.meta.url as string);',
  });
  assert.match((await logOf(project, FRAMEWORKS.Mocha.args("docs/doc.md"))).log, /2 passing/);
});

test("Jest leaves a string alone that only speaks of import()", async () => {
  const { project } = projectFor(FRAMEWORKS.Jest, "md");
  const code =
    'const words = "é🧵 call import(\'x\')";\nit("t", async () => expect([words.split(" ")[2][0], (await import("./limit.js")).limit]).toEqual(["i", 2]));';
  const { status, log } = await logOf(project.write({ "words.test.ts": code }), [
    ...FRAMEWORKS.Jest.args(),
    "words.test",
  ]);
  assert.equal(status, 0, log);
});

test("Jest's cache notices an edit in another document", async () => {
  const { project } = projectFor(FRAMEWORKS.Jest, "md");
  project.write({
    "value.md": fence("ts file=value.ts", "export default 1;"),
    "value.test.ts": 'it("is 1", async () => expect((await import("./value.js")).default).toBe(1));',
  });
  const args = [...FRAMEWORKS.Jest.args(), "value.test"];
  const first = await logOf(project, args);
  assert.equal(first.status, 0, first.log);
  assert.match((await logOf(project.edit("value.md", "1", "2"), args)).log, /Received: 2/);
});

test("Vitest in watch mode runs a plain test again when a document that feeds it is edited", async (t) => {
  const project = folder({
    ...FRAMEWORKS.Vitest.files,
    "a.md": fence("ts file=one.ts", "export const one = 1;"),
    "one.test.ts":
      'import { expect, it } from "vitest";\nimport { one } from "./one.js";\nit("is one", () => expect(one).toBe(1));',
  });
  const child = linkPackages(project, "litmap", "vitest").spawn(process.execPath, [
    bin("vitest/vitest.mjs"),
    "--watch",
  ]);
  t.after(() => child.kill());
  const heard = listen(child);
  await until(
    () => heard.stdout.includes("Waiting for file changes"),
    () => heard.stdout + heard.stderr,
  );
  project.edit("a.md", "= 1", "= 2");
  await until(
    () => heard.stderr.includes("expected 2 to be 1"),
    () => heard.stdout + heard.stderr,
  );
});
