// The inline snapshots that Jest and Vitest have yet to write.
// Guarded by test/hosts/vite/vitest.test.js, test/hosts/jest/preset.test.js

/** The place of the matcher's name, counted from 0, and what it is to hold. */
export interface InlineSnapshot {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly snapshot: string;
}

/** Lines count from 1. Jest keeps the place in `frame`, where columns do too. */
interface Pending extends InlineSnapshot {
  readonly frame?: Omit<InlineSnapshot, "snapshot">;
}

export interface SnapshotState {
  _inlineSnapshots: Pending[];
  save(): unknown;
}

/** Removes those in the wanted files from a test file's state, so that the runner does not write them. */
export function takeInlineSnapshots(state: SnapshotState, isWanted: (file: string) => boolean): InlineSnapshot[] {
  const taken = state._inlineSnapshots.filter((one) => isWanted((one.frame ?? one).file));
  state._inlineSnapshots = state._inlineSnapshots.filter((one) => !taken.includes(one));
  return taken.map((one) => {
    const { file, line, column } = one.frame ?? one;
    return { file, line: line - 1, column: one.frame ? column - 1 : column, snapshot: one.snapshot };
  });
}
