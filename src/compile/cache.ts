import fs from "node:fs";
import { REGISTER_URL } from "../platform/installation.js";
import { lazy } from "../platform/lists.js";
import { cached } from "../platform/result-cache.js";

/** The time of one of our files stands for our version and our libraries', and changes with every build or install. */
const version = lazy(() => fs.statSync(REGISTER_URL).ctimeMs);

/** Keeps the result of a step of compiling a file from one run to the next. */
export function cachedStep<T>(
  step: string,
  file: string,
  inputs: readonly unknown[],
  compute: () => T,
  isCurrent?: (kept: T) => boolean,
): T {
  return cached(`${step} ${file}`, JSON.stringify([version(), step, file, ...inputs]), compute, isCurrent);
}
