// Compares what a test prints with its `text output` block.

import { Console } from "node:console";
import { Writable } from "node:stream";
import { format, stripVTControlCharacters } from "node:util";
import { type Expectation, mismatch, observe, placed } from "./failures.js";

/** How long a timer that the code did not wait for may take to print the rest. */
const PATIENCE_MS = 1000;
const POLL_MS = 10;
/** In characters, with some more for each call, so that short lines reach it before the timeout. */
export const MAX_PRINTED = 8_000_000;
const CALL_COST = 100;

// Taken now, since tests may replace it with a fake.
const { setTimeout } = globalThis;

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Gives a function that ends the capture. Vitest and Jest have consoles that do not write to standard output. */
function capture(take: (text: string) => void): () => void {
  const sink = new Writable({
    write(bytes, _encoding, done): void {
      take(String(bytes));
      done();
    },
  });
  const ours = Object.entries(new Console(sink));
  const theirs = Object.fromEntries(ours.map(([name]) => [name, Reflect.get(console, name)]));
  const { write } = process.stdout;
  Object.assign(console, Object.fromEntries(ours));
  process.stdout.write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
    // node:test sends its own events this way, as bytes.
    if (typeof data !== "string") return Reflect.apply(write, process.stdout, [data, ...rest]);
    take(data);
    for (const done of rest) if (typeof done === "function") queueMicrotask(() => done());
    return true;
  };
  return () => {
    Object.assign(console, theirs);
    process.stdout.write = write;
  };
}

/** Runs some code, in which a call that prints throws once there has been too much. That ends an endless loop. */
export async function withPrintingLimit(run: () => unknown): Promise<void> {
  let total = 0;
  let isInside = false;
  const methods = [
    ...["log", "info", "debug", "warn", "error", "dir", "table"].map((name) => [console, name] as const),
    ...[process.stdout, process.stderr].map((stream) => [stream, "write"] as const),
  ];
  const restorers = methods.map(([owner, name]) => {
    const original = Reflect.get(owner, name);
    function limited(this: unknown, ...values: unknown[]): unknown {
      // node:test sends its own events through standard output, as bytes.
      if (isInside || (name === "write" && typeof values[0] !== "string")) return Reflect.apply(original, this, values);
      total += (name === "write" ? String(values[0]) : format(...values)).length + CALL_COST;
      if (total > MAX_PRINTED)
        throw placed(new RangeError("this code prints too much; it may be in an endless loop"), limited);
      isInside = true;
      try {
        return Reflect.apply(original, this, values);
      } finally {
        isInside = false;
      }
    }
    Reflect.set(owner, name, limited);
    return () => Reflect.get(owner, name) === limited && Reflect.set(owner, name, original);
  });
  try {
    await run();
  } finally {
    for (const restore of restorers) restore();
  }
}

/** Editors drop white space at the ends of lines, so it does not count. */
export function tidy(text: string): string {
  const lines = stripVTControlCharacters(text).split(/\r\n?|\n/);
  return lines
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd();
}

/** Makes a test that also fails unless it prints a text. */
export function printing<Context>(expected: Expectation, test: (t: Context) => unknown): (t: Context) => Promise<void> {
  return async (t) => {
    const wanted = tidy(expected.text);
    let printed = "";
    const stop = capture((text) => {
      if (printed.length <= MAX_PRINTED) printed += text;
    });
    try {
      await withPrintingLimit(() => test(t));
      await pause(0);
      const isShort = (): boolean => tidy(printed) !== wanted && wanted.startsWith(tidy(printed));
      for (let waited = 0; waited < PATIENCE_MS && isShort(); waited += POLL_MS) await pause(POLL_MS);
    } finally {
      stop();
    }
    const actual = tidy(printed);
    const isUpdated = observe(expected.site, actual === wanted ? undefined : actual && `${actual}\n`, false);
    if (actual !== wanted && !isUpdated)
      throw placed(
        mismatch("the printed output does not match the output block", actual, wanted),
        printing,
        expected.at,
      );
  };
}
