import type { TestEvent } from "node:test/reporters";
import { inspect } from "node:util";
import type { Declared } from "../protocol.js";
import type { Failure, TestResult } from "../results.js";
import { describe, fileOf } from "./failure.js";
import { send } from "./send.js";

type Outcome = Extract<TestEvent, { type: "test:pass" | "test:fail" }>;

/** node:test's wrapper around what made a test fail. */
interface Wrapper extends Error {
  readonly failureType?: string;
}

/** Failures that are node:test's own verdict, with nothing thrown behind them. */
const VERDICTS =
  /^(?:testTimeoutFailure|cancelledByParent|parentAlreadyFinished|callbackAndPromisePresent|multipleCallbackInvocations|expectedFailure)$/;
/** node:test's summary of an error that we report in full. */
const SECOND_HAND = /generated asynchronous activity after the test ended/;

/** Under `--enable-source-maps`, node:test has already followed the map to the document. */
export function declared(
  name: string,
  { file, line, column }: { file?: string; line?: number; column?: number },
): Declared {
  const path = fileOf(file);
  return {
    name,
    location: path === undefined || line === undefined ? undefined : { file: path, line, column: column ?? 1 },
  };
}

function failureOf(wrapper: Wrapper): Failure {
  if (VERDICTS.test(wrapper.failureType ?? "")) return { message: wrapper.message, frames: [] };
  let thrown: unknown = wrapper;
  while (thrown instanceof Error && "failureType" in thrown) thrown = thrown.cause;
  return describe(thrown);
}

/** Undefined for what is only the sum of other results, and for a test that `--name` leaves out. */
function resultOf({ type, data }: Outcome, names: string[], test: Declared): TestResult | undefined {
  const { details, skip, todo } = data;
  const wrapper: Wrapper | undefined = type === "test:fail" ? data.details.error : undefined;
  const isSum = wrapper ? wrapper.failureType === "subtestsFailed" : details.type === "suite" && !skip;
  if (isSum || skip === "test name does not match pattern") return undefined;
  const base = { names, location: test.location, milliseconds: details.duration_ms };
  if (todo) return { ...base, status: "todo" };
  return wrapper
    ? { ...base, status: "failed", failure: failureOf(wrapper) }
    : { ...base, status: skip ? "skipped" : "passed", reason: typeof skip === "string" ? skip : undefined };
}

/** A node:test reporter that prints nothing, and tells the parent all. */
export async function* reporter(events: AsyncIterable<TestEvent>): AsyncGenerator<string> {
  const names: string[] = [];
  let isSummingUp = false;
  for await (const event of events) {
    if (event.type === "test:enqueue") {
      send({ type: "queued", test: declared(event.data.name, event.data) });
    } else if (event.type === "test:start") {
      names[event.data.nesting] = event.data.name;
    } else if (event.type === "test:pass" || event.type === "test:fail") {
      const { name, nesting } = event.data;
      const test = declared(name, event.data);
      const isTimeout =
        event.type === "test:fail" && (event.data.details.error as Wrapper).failureType === "testTimeoutFailure";
      send({ type: "settled", test, result: resultOf(event, [...names.slice(0, nesting), name], test), isTimeout });
    } else if (event.type === "test:plan" && event.data.nesting === 0) {
      isSummingUp = true;
    } else if (event.type === "test:diagnostic" && !isSummingUp && !SECOND_HAND.test(event.data.message)) {
      send({ type: "note", text: event.data.message });
    } else if ((event.type as string) === "test:log") {
      const { message, data } = event.data as { message?: string; data?: unknown };
      send({ type: "note", text: data === undefined ? `${message}` : `${message} ${inspect(data)}` });
    }
  }
  yield "";
}
