// How a comparison is reported: as a failure in the document, or to `litmap test --update`.

import { AssertionError } from "node:assert";
import fs from "node:fs";
import { OBSERVATIONS_VARIABLE, type Observation, type Site } from "../../platform/expectations.js";
import { tally } from "./tally.js";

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

// Taken now, since tests may replace any of these.
const { appendFileSync } = fs;
const observations = process.env[OBSERVATIONS_VARIABLE];

/** Tells `litmap test --update` what was found. True if it is listening, and so a mismatch is not a failure. */
export function observe(site: Site | undefined, text: string | undefined, isComment = true): boolean {
  if (site) tally({ kind: "compared", place: site.place });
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

/** Throws the first failure, if there is one, with the later ones as its `laterFailures`. */
export function throwAll(failures: readonly unknown[]): void {
  if (failures.length > 1) Object.defineProperty(failures[0], "laterFailures", { value: failures.slice(1) });
  if (failures.length > 0) throw failures[0];
}
