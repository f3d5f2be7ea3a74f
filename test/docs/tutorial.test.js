import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder } from "../helpers/support.js";
import { followTutorial } from "../helpers/tutorial.js";

// test/external/package.test.js follows the tutorial itself, with a real installation.
test("a step that does not go as the page says is noticed", async () => {
  for (const step of [
    fence("sh", "false"),
    fence("console", "$ echo one", "two"),
    fence("console", "$ echo one", "…", "two", "…"),
    fence("console status=1", "$ echo one", "one"),
    fence("diff edit=a", "-two", "+three"),
    fence("text equals=a", "one", "two"),
    fence("text within=a", "two"),
    fence("text", "one"),
  ]) {
    const page = `${fence("text create=a", "one")}\n${step}`;
    await assert.rejects(followTutorial(folder(), { page }), /^Error: docs\/tutorial\.md:5: /, step);
  }
});
