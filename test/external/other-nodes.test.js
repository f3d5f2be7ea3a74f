import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { folder, ROOT } from "../support.js";
import { NODES, nodeBinary } from "./tools.js";

/** The tests of what differs between releases of Node. They demand an empty standard error, so a warning fails them. */
const FILES = ["loader", "run", "test-chunks", "test-runs", "reporters", "coverage", "planted", "debug"].map(
  (name) => `${ROOT}test/${name}.test.js`,
);

describe("the loader, the runner and the debugger", { concurrency: 2 }, () => {
  for (const version of NODES) {
    test(`pass their tests on Node ${version}`, async () => {
      const { status, stdout } = await folder().finish(nodeBinary(version), [
        "--test",
        "--test-reporter=tap",
        ...FILES,
      ]);
      assert.equal(status, 0, stdout.match(/^ *not ok[\s\S]*?^ *\.\.\.$/gm)?.join("\n"));
      assert.match(stdout, /^# pass [1-9]/m);
    });
  }
});
