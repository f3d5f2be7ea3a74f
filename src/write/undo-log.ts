// The last runs that changed a document, discarded an edit or deleted a file, with what it takes to undo each.

import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "../platform/errors.js";
import { writeAtomically } from "../platform/files.js";
import { hashOf, hashOfAll } from "../platform/hash.js";
import { relativePath, statOf } from "../platform/paths.js";
import { readCopy } from "./copies.js";
import type { Step } from "./plan.js";
import { ignoreStateFolder, isRecord, type OutputRecord, stateFolder } from "./state.js";

const VERSION = 1;
const MAX_RUNS = 20;
/** In a run's folder, beside a file for each content, which is named by its hash. It is written last. */
const LIST = "run";

/** One change to a file. The hashes are missing where there was, or is, no file. */
export interface LoggedChange {
  /** From the root. */
  readonly path: string;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  readonly mode?: number | undefined;
}

export interface LoggedRun {
  readonly folder: string;
  readonly changes: readonly LoggedChange[];
  /** The outputs' records as they were before, by their keys. */
  readonly records: readonly { readonly key: string; readonly record?: OutputRecord | undefined }[];
}

function logFolder(root: string): string {
  return path.join(stateFolder(root), "undo");
}

/** Newest first. */
function runNumbers(root: string): number[] {
  const names = unlessSystemError(() => fs.readdirSync(logFolder(root))) ?? [];
  return names.flatMap((name) => (/^[1-9]\d*$/.test(name) ? Number(name) : [])).sort((a, b) => b - a);
}

/** Call it before the steps are taken, with the lock held. */
export function logRun(
  root: string,
  steps: readonly Pick<Step, "file" | "before" | "content" | "key">[],
  records: LoggedRun["records"],
): void {
  const numbers = runNumbers(root);
  const folder = path.join(logFolder(root), String((numbers[0] ?? 0) + 1));
  const save = (bytes: Buffer): string => {
    const hash = hashOf(bytes);
    writeAtomically(path.join(folder, hash), [bytes]);
    return hash;
  };
  ignoreStateFolder(root);
  const changes = steps.map(({ file, before, content }) => ({
    path: relativePath(root, file),
    before: before && save(before),
    after: content && hashOfAll(content),
    mode: statOf(file)?.mode,
  }));
  for (const { record } of records) {
    const copy = readCopy(root, record?.hashes[0]);
    if (copy !== undefined) save(Buffer.from(copy));
  }
  const run = { version: VERSION, changes, records };
  writeAtomically(path.join(folder, LIST), [Buffer.from(`${JSON.stringify(run)}\n`)]);
  for (const number of numbers.slice(MAX_RUNS - 1)) forgetRun({ folder: path.join(logFolder(root), String(number)) });
}

function readRun(folder: string): LoggedRun | undefined {
  try {
    const { version, changes, records }: LoggedRun & { version: number } = JSON.parse(
      fs.readFileSync(path.join(folder, LIST), "utf8"),
    );
    const isSound =
      changes.every((change) => typeof change.path === "string") &&
      records.every(({ key, record }) => typeof key === "string" && (record === undefined || isRecord(record)));
    return version === VERSION && isSound ? { folder, changes, records } : undefined;
  } catch {
    return undefined;
  }
}

/** Newest first. A run that was killed before it had saved everything had changed nothing, and is left out. */
export function loggedRuns(root: string): LoggedRun[] {
  return runNumbers(root).flatMap((number) => readRun(path.join(logFolder(root), String(number))) ?? []);
}

/** Undefined if it is missing or damaged. */
export function savedContent({ folder }: LoggedRun, hash: string): Buffer | undefined {
  const bytes = /^\w+$/.test(hash) ? unlessSystemError(() => fs.readFileSync(path.join(folder, hash))) : undefined;
  return bytes && hashOf(bytes) === hash ? bytes : undefined;
}

export function forgetRun({ folder }: Pick<LoggedRun, "folder">): void {
  fs.rmSync(folder, { recursive: true, force: true });
}
