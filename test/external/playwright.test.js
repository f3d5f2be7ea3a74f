import assert from "node:assert/strict";
import { test } from "node:test";
import { linkToolSet } from "../helpers/external-tools.js";
import { logOf, SYNC } from "../helpers/runners.js";
import { CLI, fence, folder, where } from "../helpers/support.js";

test("Playwright runs a spec through exec, and its failure names the document", async () => {
  const spec = ['import { expect, test } from "@playwright/test";', 'test("sums", () => {', "  <<check>>", "});"];
  const text = fence("ts file=e2e/sum.spec.ts", ...spec) + fence("ts name=check", "expect(1 + 1).toBe(3);");
  const project = linkToolSet(folder({ ...SYNC, "package.json": '{ "type": "module" }', "a.md": text }), "playwright");
  const { status, log } = await logOf(project, [CLI, "exec", "--", "playwright", "test", "--reporter=line"]);
  assert.equal(status, 1);
  assert.match(log, new RegExp(`a\\.md:${where(text, "toBe")}`), log);
});
