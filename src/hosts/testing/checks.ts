// What `// => value` and `// throws` become.

import type { Site } from "../../platform/expectations.js";
import { type Expectation, mismatch, observe, placed } from "./failures.js";
import { differenceOf, Printed, replacementOf } from "./values.js";

interface Throw {
  readonly name?: string;
  readonly message?: string;
  readonly waits: boolean;
  /** The code around it expects the error, so it is thrown on. */
  readonly isCaught: boolean;
}

export interface Checks {
  /** With several values, a statement must give each in turn. Returns `actual`. */
  equal(actual: unknown, ...values: Expectation[]): unknown;
  /** Makes a `console.log` give its arguments to `equal`. */
  printed(log: (...values: unknown[]) => void): (...values: unknown[]) => unknown;
  /** With `otherwise`, the code may give that value instead of throwing. */
  throws(run: () => unknown, site: Site, expected: Throw, otherwise?: Expectation): unknown;
  /** Fails for each of several values that was never reached. */
  finish(): void;
}

function namesOf(thrown: unknown): unknown[] {
  const names = [Object(thrown).name];
  for (let at = Object(thrown); at !== null; at = Object.getPrototypeOf(at)) names.push(at.constructor?.name);
  return names;
}

function throwDifference(
  outcome: { thrown: unknown } | undefined,
  site: Site,
  { name, message }: Throw,
): Error | undefined {
  const expected = message === undefined ? name : `${name}: ${message}`;
  if (outcome === undefined) return new Error(`nothing was thrown, but ${expected ?? "an error"} was expected`);
  const { thrown } = outcome;
  const said = String(Object(thrown).message ?? thrown)
    .split("\n")[0]
    ?.trim();
  const isRight =
    (name === undefined || namesOf(thrown).includes(name)) &&
    (message === undefined || [message, message.replace(/^(["'`])(.*)\1$/, "$2")].includes(said ?? ""));
  const found = `${namesOf(thrown).find(Boolean)}${message === undefined || !said ? "" : `: ${said}`}`;
  if (observe(site, isRight ? undefined : found) || isRight) return undefined;
  return Object.assign(mismatch("a different error was thrown", found, expected), { cause: thrown });
}

function raise(failure: Error): never {
  throw failure;
}

/** If `fail` returns, the code goes on after a failure. */
export function checks(fail: (failure: Error) => void = raise): Checks {
  const turns = new Map<number | undefined, { count: number; values: Expectation[] }>();

  function equal(actual: unknown, ...values: Expectation[]): unknown {
    const key = values[0]?.site?.start;
    const count = turns.get(key)?.count ?? 0;
    const lines = actual instanceof Printed && values.length > 1 ? actual.text.split("\n") : [];
    const given = lines.length === values.length ? lines.map((line) => new Printed([line])) : [actual];
    turns.set(key, { count: count + given.length, values });
    for (const [index, one] of given.entries()) {
      const expected = values[(count + index) % values.length] as Expectation;
      const difference = differenceOf(one, expected);
      const isUpdated = observe(expected.site, difference && replacementOf(one, expected));
      if (difference && !isUpdated) fail(placed(difference, equal, expected.at));
    }
    return actual;
  }

  function throws(run: () => unknown, site: Site, expected: Throw, otherwise?: Expectation): unknown {
    // After an await, the caller is no longer on the stack.
    const { stack = "" } = placed(new Error(), throws);
    const valueDifference = (value: unknown, wanted: Expectation): Error | undefined => {
      const difference = differenceOf(value, wanted);
      return observe(wanted.site, difference && replacementOf(value, wanted)) ? undefined : difference;
    };
    const judge = (outcome?: { thrown: unknown }, value?: unknown): unknown => {
      const failure =
        !outcome && otherwise ? valueDifference(value, otherwise) : throwDifference(outcome, site, expected);
      if (failure)
        fail(Object.assign(failure, { stack: stack.replace(/^.*/, () => `${failure.name}: ${failure.message}`) }));
      if (outcome && expected.isCaught) throw outcome.thrown;
      return value;
    };
    let result: unknown;
    try {
      result = run();
    } catch (thrown) {
      return judge({ thrown });
    }
    return expected.waits
      ? Promise.resolve(result).then(
          (value) => judge(undefined, value),
          (thrown) => judge({ thrown }),
        )
      : judge(undefined, result);
  }

  function finish(): void {
    for (const { count, values } of turns.values()) {
      const missed = values[count];
      if (missed)
        fail(
          placed(
            new Error(`the statement produced only ${count} of the ${values.length} expected values`),
            finish,
            missed.at,
          ),
        );
    }
  }

  const printed: Checks["printed"] =
    (log) =>
    (...values) => {
      log.apply(console, values);
      return new Printed(values);
    };
  return { equal, printed, throws, finish };
}
