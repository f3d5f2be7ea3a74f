import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { folder, ROOT } from "../support.js";
import { NODES, nodeBinary } from "./tools.js";

/** The tests of what differs between releases of Node. They demand an empty standard error, so a warning fails them. */
const ALL = [
  "loader",
  "run",
  "test-chunks",
  "test-runs",
  "reporters",
  "coverage",
  "planted",
  "debug",
  "prose",
  "lsp/hover",
];

/** Unless FULL is set, only the newest gets them all: that on every Node would take most of CI's time. */
const SHARES = {
  "20.19.0": ["run", "reporters", "prose", "lsp/hover"],
  22: ["run", "reporters", "test-runs"],
  24: ["run", "reporters", "planted"],
};

describe("the loader, the runner and the other commands", { concurrency: 2 }, () => {
  for (const version of NODES.toReversed()) {
    test(`pass their tests on Node ${version}`, async () => {
      const files = ((!process.env.FULL && SHARES[version]) || ALL).map((name) => `${ROOT}test/${name}.test.js`);
      const { status, stdout } = await folder().finish(nodeBinary(version), [
        "--test",
        "--test-reporter=tap",
        ...files,
      ]);
      assert.equal(status, 0, stdout.match(/^ *not ok[\s\S]*?^ *\.\.\.$/gm)?.join("\n"));
      assert.match(stdout, /^# pass [1-9]/m);
    });
  }
});
