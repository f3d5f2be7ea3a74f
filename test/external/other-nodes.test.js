import { describe, test } from "node:test";
import { NODES, passesOn } from "../helpers/external-tools.js";
import { folder } from "../helpers/support.js";

const LOADER = ["loader", "formats", "settings", "documents", "plain-files"].map((name) => `hosts/node/${name}`);

/** The tests of what differs between releases of Node. They demand an empty standard error, so a warning fails them. */
const ALL = [
  ...LOADER,
  "external/differential",
  "external/with-types",
  "launch/run",
  "launch/watch",
  "workspace/test-chunks",
  "commands/test/runs",
  "commands/test/reporters",
  "commands/test/coverage",
  "hosts/node/stack-traces",
  "commands/debug/debug",
  "commands/weave/prose",
  "commands/lsp/hover",
  "write/sync",
];

/** Unless FULL is set, only the newest gets them all, which on every Node would take most of CI's time. Each gets the loader's. */
const SHARES = {
  "20.19.0": ["launch/run", "commands/test/reporters", "commands/weave/prose", "commands/lsp/hover"],
  "22.15.0": [],
  "22.21.1": [],
  22: ["launch/run", "commands/test/reporters", "commands/test/runs"],
  "24.10.0": [],
  24: ["launch/run", "commands/test/reporters", "hosts/node/stack-traces"],
};

describe("the loader, the runner and the other commands", { concurrency: 2 }, () => {
  for (const version of NODES.toReversed()) {
    const names = process.env.FULL || !SHARES[version] ? ALL : [...LOADER, ...SHARES[version]];
    test(`pass their tests on Node ${version}`, () => passesOn(folder(), version, names));
  }
});
