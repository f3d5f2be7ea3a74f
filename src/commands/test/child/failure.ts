import path from "node:path";
import { fileURLToPath } from "node:url";
import { inspect, stripVTControlCharacters, types } from "node:util";
import { OWN_CODE } from "../../../platform/installation.js";
import { reportOf } from "../../../platform/load-errors.js";
import { isSuiteFile } from "../../../workspace/suites.js";
import type { Failure, Frame, Shown } from "../results.js";

const MAX_CAUSE_DEPTH = 4;
const FRAME = /^\s+at (?:async )?(?:(?!\/|file:|[A-Za-z]:\\)(.*?) \()?(.+?):(\d+):(\d+)\)?$/;
/** What Node adds to a message about two values. We show those ourselves. */
const NODE_COMPARISON = /\n+(?:\+ actual - expected\n|.* !==? .*\n$)[\s\S]*/;
const EQUALITIES = new Set(["strictEqual", "deepStrictEqual", "equal", "deepEqual", "==", "testit", undefined]);

/** Undefined for anything that is not a file, such as `node:events`. */
export function fileOf(name: string | undefined): string | undefined {
  if (name?.startsWith("file:")) return fileURLToPath(name);
  return name !== undefined && path.isAbsolute(name) ? name : undefined;
}

/** The message is cut off first, since it may hold lines that look like frames. */
function framesOf({ stack, message }: Error): Frame[] {
  const text = String(stack);
  const cut = message === "" ? -1 : text.indexOf(message);
  return text
    .slice(cut === -1 ? 0 : cut + message.length)
    .split("\n")
    .flatMap((line) => {
      const [, name, where, row, column] = FRAME.exec(line) ?? [];
      const file = fileOf(where);
      if (file === undefined || file.startsWith(OWN_CODE) || isSuiteFile(file)) return [];
      return [
        { name: name?.endsWith("<anonymous>") ? undefined : name, file, line: Number(row), column: Number(column) },
      ];
    });
}

function show(value: unknown): Shown {
  const options = { depth: 20, maxArrayLength: 1000, sorted: true };
  const long = typeof value === "string" ? value : inspect(value, { ...options, compact: false });
  return { short: inspect(value, { ...options, compact: true, breakLength: Infinity }), long };
}

function describeAssertion(thrown: Error): Pick<Failure, "message" | "values" | "isFalsy"> | undefined {
  const { actual, expected, operator, generatedMessage } = thrown as Error & Record<string, unknown>;
  if (!("actual" in thrown && "expected" in thrown) || !EQUALITIES.has(operator as string | undefined))
    return undefined;
  const message = stripVTControlCharacters(thrown.message);
  if (operator === "==" && expected === true)
    return { message: `${thrown.name}: ${message}`, isFalsy: generatedMessage === true };
  const values = { expected: show(expected), actual: show(actual) };
  if (operator === "testit") return { message: "The script did not return the expected value.", values };
  const isGenerated = generatedMessage === true && !/same structure|reference-equal/.test(message);
  return {
    message: `${thrown.name}: ${isGenerated ? "the values are not equal" : message.replace(NODE_COMPARISON, "")}`,
    values,
  };
}

/** Turns whatever was thrown into data, with our frames and Node's left out. */
export function describe(thrown: unknown, depth = 0): Failure {
  const report = reportOf(thrown);
  if (report !== undefined) return { message: report.text, frames: [], diagnosed: report.place };
  if (!types.isNativeError(thrown) && !(thrown instanceof Error))
    return { message: `A value that is not an Error was thrown: ${inspect(thrown)}`, frames: [] };
  const inner = [
    ...("cause" in thrown ? [thrown.cause] : []),
    ...(thrown instanceof AggregateError ? thrown.errors : []),
  ];
  const causes = depth < MAX_CAUSE_DEPTH ? inner.map((cause) => describe(cause, depth + 1)) : [];
  return {
    message: `${thrown.name}: ${thrown.message}`,
    ...describeAssertion(thrown),
    frames: framesOf(thrown),
    causes,
    later: (Reflect.get(thrown, "laterFailures") as unknown[] | undefined)?.map((one) => describe(one, depth + 1)),
  };
}
