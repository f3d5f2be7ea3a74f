import { afterEach, beforeEach } from "node:test";
import { onTestRecord, type TestRecord } from "../../../platform/private-apis/node-test.js";
import { declared } from "./reporter.js";
import { send } from "./send.js";

// Taken now, since tests may replace them with fakes.
const { setImmediate, setInterval, clearInterval } = globalThis;

/**
 * Gives each test that has no timeout of its own this one, and tells the parent which tests are running, so
 * that it can name the one that never yields. node:test offers neither on every release: on Node 20 its
 * `--test-timeout` is for a whole file, and its events stop as soon as a test spins.
 */
export function superviseTests(timeout: number): void {
  const unseen: TestRecord[] = [];
  const tests = new WeakMap<AbortSignal, TestRecord>();
  const running = new Map<AbortSignal, { id: number; keepAlive: NodeJS.Timeout }>();
  let count = 0;
  onTestRecord((test) => unseen.push(test));

  beforeEach(async ({ name, signal }) => {
    // A resource is announced before it is built, so only now does it have its signal.
    for (const test of unseen.splice(0)) if (test.signal) tests.set(test.signal, test);
    const test = tests.get(signal);
    if (test && timeout > 0) test.timeout ??= timeout;
    // Lets the reporter pass on the results so far.
    await new Promise((resolve) => setImmediate(resolve));
    // Without this, a test that waits for nothing would end the process, and cancel the tests after it.
    const keepAlive = setInterval(() => {}, 2 ** 30);
    const limit = Number.isFinite(test?.timeout) ? (test?.timeout as number) : 0;
    if (limit === 0) keepAlive.unref();
    running.set(signal, { id: ++count, keepAlive });
    send({ type: "began", id: count, test: declared(name, test?.loc ?? {}), timeout: test ? limit : timeout });
    signal.addEventListener("abort", () => end(signal));
  });

  function end(signal: AbortSignal): void {
    const run = running.get(signal);
    if (run === undefined) return;
    running.delete(signal);
    clearInterval(run.keepAlive);
    send({ type: "ended", id: run.id });
  }

  afterEach(({ signal }) => end(signal));
}
