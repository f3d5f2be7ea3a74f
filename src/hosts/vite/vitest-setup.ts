// Runs in Vitest's workers before each test file. It sends the inline snapshots in documents to the main process.

import { afterAll, beforeEach, expect } from "vitest";
import { isDocument } from "../../../tangle/syntaxes.js";
import { type SnapshotState, takeInlineSnapshots } from "../../platform/private-apis/snapshot-state.js";

let meta: object | undefined;

beforeEach(({ task }) => {
  meta = task.file.meta;
});

afterAll(() => {
  const state = expect.getState().snapshotState as unknown as SnapshotState | undefined;
  const litmapSnapshots = meta && state ? takeInlineSnapshots(state, isDocument) : [];
  if (litmapSnapshots.length > 0) Object.assign(meta as object, { litmapSnapshots });
});
