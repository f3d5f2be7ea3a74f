// Runs in Jest's sandbox before each test file. It sends the inline snapshots in documents to the main process.

import { isDocument } from "../../../tangle/syntaxes.js";
import { type SnapshotState, takeInlineSnapshots } from "../../platform/private-apis/snapshot-state.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { SNAPSHOTS_VARIABLE } from "./variables.js";

declare function require(name: "@jest/globals"): { expect: { getState(): { snapshotState?: SnapshotState } } };
declare function require(name: "@jest/globals/package.json"): { version: string };

// A test may replace these.
const { writeFileSync } = process.getBuiltinModule("node:fs");
const { randomUUID } = process.getBuiltinModule("node:crypto");
const folder = process.env[SNAPSHOTS_VARIABLE];
const { snapshotState } = require("@jest/globals").expect.getState();

if (snapshotState && folder)
  wrapMethod(`Jest ${require("@jest/globals/package.json").version}`, snapshotState, "save", (save) => () => {
    const taken = takeInlineSnapshots(snapshotState, isDocument);
    if (taken.length > 0) writeFileSync(`${folder}/${randomUUID()}.json`, JSON.stringify(taken));
    return save();
  });
