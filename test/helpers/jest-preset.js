// The preset's tests, for any release of Jest and any transformer.
import assert from "node:assert/strict";
import { test } from "node:test";
import { INTERLEAVED, logOf, MISSED, missedLines, plainTwin, SNAPSHOTS, SYNC, totalsOf } from "./runners.js";
import { fence, folder, where } from "./support.js";

const MOCKS = [
  fence("ts file=calc.ts", "export function used(n: number): number {", "  <<the check>>", "  return n + 1;", "}"),
  fence('ts name="the check"', 'if (n < 0) throw new RangeError("negative");'),
  fence(
    "ts file=factory.test.ts",
    'import { used } from "./calc";',
    'jest.mock("./calc", () => ({ used: () => 7 }));',
    'test("factory", () => expect(used(1)).toBe(7));',
  ),
  fence(
    "ts file=auto.test.ts",
    'import { jest } from "@jest/globals";',
    'import { used } from "./calc";',
    'jest.mock("./calc");',
    'test("automatic", () => expect(used(1)).toBeUndefined());',
  ),
  fence("ts file=real.test.ts", 'import { used } from "./calc";', 'test("fails", () => { used(-1); });'),
].join("\nProse.\n\n");

/** `link` gives a project its packages. `files` and `settings` choose the transformer. */
export function jestWith({ link, files = {}, settings = {} }) {
  const configured = (project, more) => {
    const config = { preset: "litmap", cacheDirectory: ".jest", maxWorkers: 1, ...settings, ...more };
    return link(project.write({ ...files, "package.json": "{}", "jest.config.json": JSON.stringify(config) }));
  };
  const projectOf = (own, more) => configured(folder({ ...SYNC, ...own }), more);
  const jest = (project, ...args) => logOf(project, ["node_modules/jest/bin/jest.js", ...args]);

  function testBasics() {
    test("outputs can be mocked, and a failure names the document, with and without coverage", async () => {
      const project = projectOf({ "a.md": MOCKS });
      for (const args of [[], ["--coverage", "--maxWorkers=2"]]) {
        const { log } = await jest(project, ...args);
        assert.match(log, /Tests: +1 failed, 2 passed/, log);
        assert.match(log, new RegExp(`a\\.md:${where(MOCKS, "new RangeError")}\\b`), log);
        assert.match(log, /> +\d+ \| if \(n < 0\)/);
      }
    });

    test("coverage has the plain project's totals, at the documents' lines", async () => {
      const coverage = {
        collectCoverageFrom: ["src/**"],
        coverageReporters: ["json-summary", "lcov"],
        coverageThreshold: { "./src/never.ts": { lines: 1 } },
      };
      const project = projectOf(INTERLEAVED, coverage);
      const preset = settings.transform || files["babel.config.json"] ? undefined : "litmap";
      const twin = configured(plainTwin(INTERLEAVED), { ...coverage, preset });
      const [{ status, log }] = await Promise.all([project, twin].map((one) => jest(one, "--coverage")));
      assert.match(log, /never\.ts" (?:coverage )?threshold|for lines \(0%\).*never\.ts/, log);
      assert.equal(status, 1);
      // TypeScript makes a statement of a function's export.
      assert.deepEqual(
        missedLines(project).filter((line) => !line.endsWith("export function never() {")),
        MISSED,
      );
      assert.deepEqual(totalsOf(project), totalsOf(twin));
    });

    test("inline snapshots go to the document, inside a quote, a list and a nested chunk", async () => {
      const project = projectOf({ "a.md": SNAPSHOTS });
      const first = await jest(project, "-u");
      assert.equal(first.status, 0, first.log);
      assert.match(project.read("a.md"), /^> {7}"a": "\\`@<<x>>",$/m);
      const { log } = await jest(project, "--ci");
      assert.match(log, /Snapshots: +4 passed, 4 total/, log);
    });
  }
  return { projectOf, jest, testBasics };
}
