import { AssertionError } from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";

function show(value: unknown): string {
  return inspect(value, { depth: 10, breakLength: Infinity });
}

/**
 * Makes a test of a script. The test calls `runner(script)`, which prepares a subject, gives it to the
 * script and returns a result, and then compares that result deeply with `expected`.
 * Pass it to any framework's `test(name, fn)`. A failure is reported at the call of `testit`.
 */
export function testit<Subject, Result>(
  runner: (script: (subject: Subject) => unknown) => Result | Promise<Result>,
  expected: Result,
  script: (subject: Subject) => unknown,
): () => Promise<void> {
  const site = new Error("");
  Error.captureStackTrace(site, testit);

  function fail(failure: Error): never {
    const frames = site.stack?.split("\n").slice(1) ?? [];
    failure.stack = [`${failure.name}: ${failure.message}`, ...frames].join("\n");
    throw failure;
  }

  return async () => {
    if (typeof runner !== "function") fail(new TypeError(`the runner is ${show(runner)}, not a function`));
    let hasRun = false;
    const actual = await runner((subject) => {
      hasRun = true;
      return script(subject);
    });
    if (!hasRun) fail(new Error("the runner never called the script"));
    if (isDeepStrictEqual(actual, expected)) return;
    const message = `expect ${show(expected)}\nactual ${show(actual)}`;
    // With an operator of Node's, newer releases would add a diff of their own to the message.
    fail(new AssertionError({ message, actual, expected, operator: "testit" }));
  };
}
