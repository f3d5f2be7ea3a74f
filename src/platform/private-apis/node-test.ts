// node:test's own record of a test, which it shows to async hooks as a resource, and its mark on its child processes.
// Guarded by test/commands/test/runs.test.js

export interface TestRecord {
  readonly name: string;
  readonly signal?: AbortSignal;
  readonly loc?: { file?: string; line?: number; column?: number };
  timeout: number | null;
}

export function onTestRecord(listener: (test: TestRecord) => void): void {
  const init = (_id: number, type: string, _trigger: number, resource: object): void => {
    if (type === "Test") listener(resource as TestRecord);
  };
  process.getBuiltinModule("node:async_hooks").createHook({ init }).enable();
}

export const TEST_CHILD_VARIABLE = "NODE_TEST_CONTEXT";
