// The hosts' own tests, with the releases that `npm install` gives today. Some of those need a newer Node than `npm test`.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { linkToolSet, nodeBinary, passesOn, toolSetFile } from "../helpers/external-tools.js";
import { fence, folder, where } from "../helpers/support.js";
import { tsconfig } from "../helpers/typescript.js";

const TESTS = {
  Vitest: "vite/vitest",
  Vite: "vite/sync",
  Jest: "jest/preset",
  ESLint: "eslint/eslint",
  Prettier: "prettier/prettier",
};

describe("on Node 26, the newest", { concurrency: 2 }, () => {
  for (const [tool, name] of Object.entries(TESTS))
    test(`${tool} passes its host's tests`, () =>
      passesOn(folder(), "26", [`hosts/${name}`], { TOOL_SET: toolSetFile("newest", "") }));

  test("TypeScript reports an error in the document", () => {
    const text = fence("ts file=a.ts", "export const n: number = 1;", "n.nope;");
    const project = linkToolSet(folder({ "a.md": text, "tsconfig.json": tsconfig() }), "typescript-newest");
    const { version } = JSON.parse(project.read("node_modules/typescript/package.json"));
    const args = ["node_modules/litmap/dist/litmap.cjs", "check", "--format=pretty"];
    const { stdout, stderr } = project.exec(nodeBinary("26"), args);
    assert.ok(stderr.startsWith(`a.md:${where(text, "nope")}: error: TS2339`), stderr);
    assert.ok(stdout.endsWith(`with TypeScript ${version}\n`), stdout);
  });
});
