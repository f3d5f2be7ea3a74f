import type { Tally } from "../../platform/expectations.js";
import type { Failure, Location, TestResult } from "./results.js";

/** The child writes its messages here, one JSON text a line, without buffering: it may hang right afterwards. */
export const MESSAGES_FD = 3;
/** Anything that the parent writes here asks the child to exit. If it closes, the parent has died. */
export const CONTROL_FD = 4;

export interface Declared {
  readonly name: string;
  readonly location: Location | undefined;
}

export type Message =
  /** The test file has been imported, or has failed to be. */
  | { readonly type: "loaded" }
  /** A test or a suite is waiting to run. It waits until it is `settled`. */
  | { readonly type: "queued"; readonly test: Declared }
  | {
      readonly type: "settled";
      readonly test: Declared;
      readonly result: TestResult | undefined;
      readonly isTimeout: boolean;
    }
  /** A test's function is about to be called. A `timeout` of 0 means no limit. */
  | { readonly type: "began"; readonly id: number; readonly test: Declared; readonly timeout: number }
  | { readonly type: "ended"; readonly id: number }
  /** Nothing caught this. node:test may blame a test for it as well. */
  | { readonly type: "uncaught"; readonly failure: Failure }
  | { readonly type: "unloadable"; readonly failure: Failure }
  | { readonly type: "tally"; readonly tally: Tally }
  | { readonly type: "note"; readonly text: string };
