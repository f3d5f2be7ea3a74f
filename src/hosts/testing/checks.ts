// What `// => value` and `// throws` become.

import assert, { AssertionError } from "node:assert";
import fs from "node:fs";
import { format, inspect, isDeepStrictEqual } from "node:util";
import { OBSERVATIONS_VARIABLE, type Observation, type Site } from "../../platform/expectations.js";

export interface Expectation {
  readonly site?: Site;
  /** As it is written. */
  readonly text: string;
  /** The rest of its line. */
  readonly remark?: string;
  /** Absent if the text is not code. */
  readonly value?: unknown;
  /** Calls a function from the place that a failure is reported at. */
  readonly at?: (make: () => Error) => Error;
}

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
  throws(run: () => unknown, site: Site, expected: Throw): unknown;
  /** Fails for each of several values that was never reached. */
  finish(): void;
}

class Printed {
  readonly text: string;
  readonly value: unknown;

  constructor(values: readonly unknown[]) {
    this.text = format(...values);
    this.value = values.length === 1 ? values[0] : this.text;
  }
}

// Taken now, since tests may replace any of these.
const { appendFileSync } = fs;
const observations = process.env[OBSERVATIONS_VARIABLE];

/** Tells `litmap test --update` what was found. True if it is listening, and so a mismatch is not a failure. */
export function observe(site: Site | undefined, text: string | undefined, isComment = true): boolean {
  if (observations && site)
    appendFileSync(observations, `${JSON.stringify({ site, text, isComment } satisfies Observation)}\n`);
  return Boolean(observations);
}

/** Makes an error's stack start in the document: at `at`, or else at the call of `caller`. */
export function placed(failure: Error, caller: (...values: never[]) => unknown, at?: Expectation["at"]): Error {
  const make = (): Error => {
    Error.captureStackTrace(failure, at ? make : caller);
    return failure;
  };
  return at ? at(make) : make();
}

export function mismatch(message: string, actual: unknown, expected: unknown): Error {
  return new AssertionError({ message, actual, expected, operator: "strictEqual" });
}

function spell(value: unknown): string {
  const breakLength = typeof value === "string" ? Infinity : 80;
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength });
}

/** Node's way of printing a value, less the choice of quotes, spaces and last commas. Strings stay as they are. */
function withoutLayout(text: string): string {
  return text.replace(/(["'])((?:\\.|(?!\1)[^\\])*)\1|,\s*(?=[\]}])|\s+/g, (_, quote, inner) =>
    quote ? `'${inner}'` : "",
  );
}

function differenceOf(actual: unknown, expected: Expectation): Error | undefined {
  const { text, remark = "" } = expected;
  const value = actual instanceof Printed ? actual.value : actual;
  const shown = actual instanceof Printed ? actual.text : typeof value === "string" ? value : spell(value);
  const isAsShown = [text, (text + remark).trim()].includes(shown.trim());
  if (!("value" in expected)) {
    const isSame = isAsShown || (typeof value !== "string" && withoutLayout(text) === withoutLayout(spell(value)));
    return isSame ? undefined : mismatch("the value does not print as the expected text", shown, text);
  }
  if ((actual instanceof Printed && isAsShown) || isDeepStrictEqual(value, expected.value)) return undefined;
  try {
    assert.deepStrictEqual(value, expected.value);
    return undefined;
  } catch (thrown) {
    return thrown as Error;
  }
}

/** In the style of the old value, where that is safe. */
function replacementOf(actual: unknown, expected: Expectation): string {
  const value = actual instanceof Printed ? actual.value : actual;
  if (typeof value !== "string") return spell(value);
  if (actual instanceof Printed && !("value" in expected) && /^\p{L}[^\p{Cc}([{\u2028\u2029]*\S$/u.test(value))
    return value;
  return (expected.text.startsWith('"') ? JSON.stringify(value) : spell(value)).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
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

  function throws(run: () => unknown, site: Site, expected: Throw): unknown {
    // After an await, the caller is no longer on the stack.
    const { stack = "" } = placed(new Error(), throws);
    const judge = (outcome?: { thrown: unknown }): void => {
      const failure = throwDifference(outcome, site, expected);
      if (failure)
        fail(Object.assign(failure, { stack: stack.replace(/^.*/, () => `${failure.name}: ${failure.message}`) }));
      if (outcome && expected.isCaught) throw outcome.thrown;
    };
    let result: unknown;
    try {
      result = run();
    } catch (thrown) {
      return judge({ thrown });
    }
    return expected.waits
      ? Promise.resolve(result).then(
          () => judge(),
          (thrown) => judge({ thrown }),
        )
      : judge();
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
