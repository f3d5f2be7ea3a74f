import type { Tally } from "../../platform/expectations.js";
import { showPath } from "../../platform/paths.js";
import type { Declared, Message } from "./protocol.js";
import type { Checked, Failure, Location, TestResult } from "./results.js";

/** How long after a test's timeout we wait for node:test to say so itself. It cannot if the test never yields. */
const MARGIN_MS = 1000;
/** Starting Node and loading a file take time that a short `--timeout` is not about. */
const MIN_LOAD_MS = 10_000;
/** What a test that timed out has left running is expected, so it is not waited for. */
const AFTER_TIMEOUT_MS = 200;

/** How a child's process ended. */
export type Ending = { readonly isStopped: true } | { readonly isStopped: false; readonly status: number | string };

function keyOf({ name, location }: Declared): string {
  return JSON.stringify([name, location]);
}

/** Follows the messages of one test file, and makes its results of them. */
export class Progress {
  readonly notes: string[] = [];
  readonly #timeout: number;
  readonly #start: Location;
  readonly #results: TestResult[] = [];
  readonly #uncaught: Failure[] = [];
  readonly #queued: Declared[] = [];
  readonly #running = new Map<number, { test: Declared; timeout: number }>();
  readonly #compared = new Set<string>();
  readonly #passed: Extract<Tally, { calls: number }>[] = [];
  #isLoaded = false;
  #hasTimedOut = false;

  /** `start` is the place to blame for what no test can be blamed for. */
  constructor(start: Location, timeout: number) {
    this.#start = start;
    this.#timeout = timeout;
  }

  take(message: Message): void {
    switch (message.type) {
      case "loaded":
        this.#isLoaded = true;
        break;
      case "queued":
        this.#queued.push(message.test);
        break;
      case "settled": {
        const key = keyOf(message.test);
        const index = this.#queued.findIndex((test) => test.name === message.test.name && keyOf(test) === key);
        if (index !== -1) this.#queued.splice(index, 1);
        if (message.result) this.#results.push(message.result);
        this.#hasTimedOut ||= message.isTimeout;
        break;
      }
      case "began":
        this.#running.set(message.id, message);
        break;
      case "ended":
        this.#running.delete(message.id);
        break;
      case "uncaught":
        this.#uncaught.push(message.failure);
        break;
      case "unloadable":
        this.#fail({ name: "loading the file", location: undefined }, message.failure);
        break;
      case "tally":
        if (message.tally.kind === "compared") this.#compared.add(message.tally.place);
        else this.#passed.push(message.tally);
        break;
      case "note":
        this.notes.push(message.text);
        break;
    }
  }

  /** How long the child may now be silent before it counts as hung. Undefined for as long as it likes. */
  get patience(): number | undefined {
    const limits = Array.from(this.#running.values(), ({ timeout }) => timeout);
    if (limits.length > 0) return limits.includes(0) ? undefined : Math.max(...limits) + MARGIN_MS;
    if (this.#isLoaded && this.#queued.length === 0 && this.#hasTimedOut) return AFTER_TIMEOUT_MS;
    if (this.#timeout === 0) return undefined;
    return this.#isLoaded ? this.#timeout + MARGIN_MS : Math.max(this.#timeout, MIN_LOAD_MS);
  }

  get checked(): Checked {
    const idle = this.#passed.filter(
      ({ places, calls }) => calls === 0 && !places.some((one) => this.#compared.has(one)),
    );
    return { values: this.#passed.reduce((sum, { calls }) => sum + calls, this.#compared.size), onlyRun: idle.length };
  }

  /** Settles what was left open, given the state when the child ended or was stopped. */
  finish(ending: Ending): { tests: TestResult[]; warnings: string[] } {
    const missed = new Set(this.#passed.flatMap(({ places }) => places).filter((place) => !this.#compared.has(place)));
    const warnings = Array.from(
      missed,
      (place) => `the assertion at ${place.replace(/^.*(?=:\d+:\d+$)/s, showPath)} never ran`,
    );
    const running = [...this.#running.values()].at(-1);
    const culprit =
      running?.test ??
      this.#queued.at(0) ??
      (this.#isLoaded ? undefined : { name: "loading the file", location: undefined });
    this.#reportUncaught();
    const hasFailed = this.#results.some(({ status }) => status === "failed");
    if (culprit) {
      const message = ending.isStopped
        ? `timed out after ${running?.timeout ?? this.#timeout}ms, and its process was stopped`
        : `the process ended (${ending.status}) before this test finished`;
      this.#fail(culprit, { message, frames: [] });
      if (this.#queued.length > 1) warnings.push("the tests after the last one shown did not run");
    } else if (ending.isStopped && !this.#hasTimedOut) {
      warnings.push(
        "the tests ended, but a timer, a server or a child process kept the process alive, so it was stopped",
      );
    } else if (!ending.isStopped && ending.status !== 0 && !hasFailed) {
      this.#fail(
        { name: "the test file", location: undefined },
        { message: `the process ended (${ending.status})`, frames: [] },
      );
    }
    return { tests: this.#results, warnings };
  }

  /** node:test blames a test for the first error that nothing catches while it runs, and drops or shortens the rest. */
  #reportUncaught(): void {
    const blamed = this.#results.map((result) => JSON.stringify(result.failure));
    for (const failure of this.#uncaught) {
      const index = blamed.indexOf(JSON.stringify(failure));
      if (index !== -1) blamed.splice(index, 1);
      else this.#fail({ name: "an uncaught error", location: undefined }, failure);
    }
  }

  #fail({ name, location }: Declared, failure: Failure): void {
    const place = location ?? failure.diagnosed ?? failure.frames[0] ?? this.#start;
    this.#results.push({ names: [name], status: "failed", location: place, milliseconds: 0, failure });
  }
}
