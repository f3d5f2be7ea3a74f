// What the generated module of a document's tests imports. It is not a public entry point.

export { checks } from "./checks.js";
export { exampleChecks, runExample } from "./examples.js";
export { printing } from "./printing.js";
export { asserting } from "./tally.js";
export { testit } from "./testing.js";
export { consoleSession } from "./transcripts.js";

/** The part of node:test's `t` that means the same in any framework. */
interface Context {
  readonly name: string;
  diagnostic(message: string): void;
  after(cleanUp: () => unknown): void;
  test(name: string, body: Body): Promise<void>;
}

type Body = (t: Context) => unknown;

async function run(name: string, body: Body): Promise<void> {
  const cleanUps: (() => unknown)[] = [];
  const subtests: Promise<void>[] = [];
  try {
    await body({
      name,
      diagnostic: (message) => console.log(message),
      after: (cleanUp) => void cleanUps.push(cleanUp),
      test: (inner, innerBody) => subtests[subtests.push(run(inner, innerBody)) - 1] as Promise<void>,
    });
    await Promise.all(subtests);
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

function throwWithoutOwnFrames(thrown: unknown): never {
  const { stack } = Object(thrown) as { stack?: unknown };
  if (typeof stack === "string")
    Reflect.set(thrown as object, "stack", stack.replace(/\n\s+at .*[\\/]dist[\\/]harness\.c?js:.*/g, ""));
  throw thrown;
}

interface Options {
  readonly skip?: string | undefined;
  readonly timeout?: number;
}

/** Mocha takes a timeout from the test's own method, and the others from an argument. */
type Declare = (name: string, body: () => Promise<void>, timeout?: number) => { timeout?: unknown } | undefined;

/** Gives another framework's `it` the shape of node:test's `test`. */
export function adapt(it: Declare & { skip: Declare }): (name: string, ...rest: [Body] | [Options, Body]) => void {
  return (name, ...rest) => {
    const [{ skip, timeout }, body] = rest.length === 1 ? [{} as Options, ...rest] : rest;
    const test = (skip ? it.skip : it)(name, () => run(name, body).catch(throwWithoutOwnFrames), timeout);
    if (timeout !== undefined && typeof test?.timeout === "function") test.timeout(timeout);
  };
}
