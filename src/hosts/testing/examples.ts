// Runs examples. Each is a module, so that one which cannot be loaded fails alone.

import { type Checks, checks } from "./checks.js";
import { type Expectation, throwAll } from "./failures.js";
import { pause, printing, withPrintingLimit } from "./printing.js";
import { tally } from "./tally.js";

interface Run {
  readonly checks: Checks;
  readonly failures: unknown[];
  readonly places: readonly string[];
  readonly calls: number;
  isOver: boolean;
}

interface Example {
  readonly file: string;
  load(): Promise<unknown>;
  /** The examples whose declarations it uses, each with the error to give if that one cannot be loaded. */
  readonly needs: readonly (readonly [load: () => Promise<unknown>, makeError: () => Error])[];
  readonly output?: Expectation;
  /** What to say when a name is not defined. */
  readonly advice: string;
}

/** By the example's file. */
const runs = new Map<string, Run>();

/** An example goes on after a wrong value, so that those below it still get its declarations. */
export function exampleChecks(file: string, places: readonly string[], calls: number): Checks {
  const fail = (failure: Error): void => {
    if (run.isOver) throw failure;
    run.failures.push(failure);
  };
  const run: Run = { checks: checks(fail), failures: [], places, calls, isOver: false };
  runs.set(file, run);
  return run.checks;
}

function withAdvice(thrown: unknown, advice: string): unknown {
  if (!(thrown instanceof ReferenceError) || !thrown.message.endsWith(" is not defined")) return thrown;
  const message = `${thrown.message}\n\n${advice}`;
  return Object.assign(thrown, { stack: thrown.stack?.replace(thrown.message, () => message), message });
}

export async function runExample({ file, load, needs, output, advice }: Example): Promise<void> {
  for (const [loadNeeded, makeError] of needs) await loadNeeded().catch(() => Promise.reject(makeError()));
  const thrown: unknown[] = [];
  try {
    await (output ? printing(output, load)(undefined) : withPrintingLimit(load).then(() => pause(0)));
    runs.get(file)?.checks.finish();
  } catch (failure) {
    thrown.push(withAdvice(failure, advice));
  }
  const run = runs.get(file);
  if (run) run.isOver = true;
  throwAll([...(run?.failures ?? []), ...thrown]);
  const places = [...(run?.places ?? []), ...(output?.site ? [output.site.place] : [])];
  tally({ kind: "passed", places, calls: run?.calls ?? 0 });
}
