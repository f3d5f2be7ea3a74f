// node:test's own record of a test, which it shows to async hooks as a resource, and its mark on its child processes.
// Guarded by test/commands/test/runs.test.js, test/hosts/node/formats.test.js
import fs from "node:fs";
import { unlessSystemError } from "../errors.js";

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

/** Set, to its id, by a process with the loader that has the variable above. Its own children then know that they only inherited that. */
const TEST_PROCESS = "LITMAP_TEST_PROCESS";

export function markTestProcess(): void {
  if (process.env[TEST_CHILD_VARIABLE]) process.env[TEST_PROCESS] ??= String(process.pid);
  else delete process.env[TEST_PROCESS];
}

/** Undefined where the system does not tell. */
function environmentOfParent(): string | undefined {
  if (process.platform === "win32") return undefined;
  const listed = unlessSystemError(() => fs.readFileSync(`/proc/${process.ppid}/environ`, "latin1"));
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  return listed ?? spawnSync("ps", ["eww", "-p", String(process.ppid)], { encoding: "latin1" }).stdout ?? undefined;
}

/** Whether node:test started this process to run a test file. Whatever a test starts has the variable too. */
export function isTestChild(): boolean {
  if (!process.env[TEST_CHILD_VARIABLE]) return false;
  const parent = environmentOfParent();
  if (parent === undefined) return process.env[TEST_PROCESS] === String(process.pid);
  return !new RegExp(`(?:^|[\\0 ])${TEST_CHILD_VARIABLE}=[^\\0 ]`).test(parent);
}
