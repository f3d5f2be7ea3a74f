// Tells whether a file has changed, without reading it.
import type { Stats } from "node:fs";
import { statOf } from "./paths.js";

/** A file's times come from a coarse clock. Some file systems keep only every second second. */
const TICK_MS = 50;
const WHOLE_SECONDS_TICK_MS = 2050;

/** The stamp of a file that is not there. */
const NO_FILE = "";

/** Every change to a file changes its `ctime`, which no program can set. */
export function stampFrom(stat: Stats | undefined): string {
  return stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : NO_FILE;
}

export function stampOf(file: string): string {
  return stampFrom(statOf(file));
}

/**
 * A stamp that any later change is sure to alter. Take it before reading the file. It is undefined for a file that has
 * only just changed, because a second change in the same tick of the clock would leave the same times.
 */
export function settledStampOf(file: string): string | undefined {
  const now = Date.now();
  const stat = statOf(file);
  if (stat === undefined) return NO_FILE;
  // FAT has no `ctime`.
  const changed = Math.max(stat.ctimeMs, stat.mtimeMs);
  return now - changed > (changed % 1000 === 0 ? WHOLE_SECONDS_TICK_MS : TICK_MS) ? stampFrom(stat) : undefined;
}

/** Each input of a result, with its stamp. A stamp that is missing never holds. */
export type Stamps = readonly (readonly [input: string, stamp: string | undefined])[];

/** Notes what a result is made from, so that a later run can tell whether the result still holds. */
export class Inputs {
  readonly #stamps = new Map<string, string | undefined>();
  readonly #stampOf: (input: string) => string;

  /** By default, an input is the path of a file. */
  constructor(stampOfInput: (input: string) => string = stampOf) {
    this.#stampOf = stampOfInput;
  }

  get stamps(): Stamps {
    return [...this.#stamps];
  }

  /** Call this before reading, so that a change in between counts as one. The first stamp of an input is the one kept. */
  note(input: string, stampOfInput: (input: string) => string | undefined = this.#stampOf): string | undefined {
    if (!this.#stamps.has(input)) this.#stamps.set(input, stampOfInput(input));
    return this.#stamps.get(input);
  }

  stillHold(stamps: Stamps | undefined): boolean {
    return stamps?.every(([input, stamp]) => this.#stampOf(input) === stamp) ?? false;
  }
}
