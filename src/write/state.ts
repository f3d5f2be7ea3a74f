// What litmap remembers of the files that it wrote.

import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "../platform/errors.js";
import { writeAtomically } from "../platform/files.js";
import { Repository } from "../platform/git.js";
import { hashOf } from "../platform/hash.js";
import { relativePath, statOf } from "../platform/paths.js";
import { withLock } from "./lock.js";

const VERSION = 2;
const OUTPUTS = "state.json";
/** How many versions of an output are remembered. */
const HISTORY = 32;
const FIELDS: (keyof OutputRecord)[] = ["outDir", "documents", "hashes", "origin", "times", "replaced", "position"];

/** What is remembered of an output. Paths are relative to the root, with forward slashes. */
export interface OutputRecord {
  readonly outDir: string;
  /** The documents that define its chunk. Only a run that reads them all may remove it. */
  readonly documents: readonly string[];
  /** Of its code as we wrote it, newest first. */
  readonly hashes: readonly string[];
  /** Set unless litmap created the file. It is then never removed. */
  readonly origin?: "found" | "adopted" | "unknown" | undefined;
  /** The file's modification times when it had the first two of `hashes`. While it has one, nobody has touched it. */
  readonly times?: readonly number[] | undefined;
  /** Hashes of code that the documents have changed since, newest first. An editor may bring it back. */
  readonly replaced?: readonly string[] | undefined;
  /** Where git was when the file was written. See `Repository.position`. */
  readonly position?: string | undefined;
}

export function stateFolder(root: string): string {
  return path.join(root, ".litmap");
}

export function stateFile(root: string, name = OUTPUTS): string {
  return path.join(stateFolder(root), name);
}

export function copiesFolder(root: string): string {
  return path.join(stateFolder(root), "written");
}

/** Keeps the state folder out of git. */
export function ignoreStateFolder(root: string): void {
  const file = path.join(stateFolder(root), ".gitignore");
  if (!fs.existsSync(file)) writeAtomically(file, [Buffer.from("*\n")]);
}

function isListOf(value: unknown, pattern: RegExp): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && pattern.test(item));
}

export function isRecord(value: unknown): value is OutputRecord {
  const { outDir, documents, hashes, replaced = [], times = [] } = Object(value) as Record<string, unknown>;
  const hasHashes = [hashes, replaced].every((list) => isListOf(list, /^[0-9a-f]{32}$/));
  return typeof outDir === "string" && isListOf(documents, /./) && hasHashes && Array.isArray(times);
}

/** A record of version 1, which did not tell the outputs that `adopt` took over from those that litmap created. */
export function fromVersion1(
  { outDir, documents, hashes, wasFound }: OutputRecord & { wasFound?: true },
  isOutput = true,
): OutputRecord {
  const origin = wasFound ? "found" : isOutput ? "unknown" : undefined;
  return { outDir, documents, hashes, origin, replaced: isOutput ? hashes.slice(1) : undefined };
}

function readState(file: string): string {
  return unlessSystemError(() => fs.readFileSync(file, "utf8")) ?? "";
}

/** State may be deleted at any time, so state that is damaged, or of an unknown version, counts as none. */
function parseRecords(text: string, name: string): Map<string, OutputRecord> {
  try {
    const { version, outputs } = JSON.parse(text);
    const entries = Object.entries(outputs).filter((entry): entry is [string, OutputRecord] => isRecord(entry[1]));
    if (version !== 1) return new Map(version === VERSION ? entries : []);
    return new Map(entries.map(([key, record]) => [key, fromVersion1(record, name === OUTPUTS)]));
  } catch {
    return new Map();
  }
}

/**
 * A second copy of the outputs' records, in git's folder. A file without a map has no other trace of what was written
 * to it, so without this, a working tree whose state was deleted would pass for a fresh clone.
 */
function backupFile(root: string, { top, folder }: Repository): string {
  return path.join(folder, "litmap", hashOf(relativePath(top, root)));
}

export function readBackup(root: string, repository: Repository): ReadonlyMap<string, OutputRecord> {
  return parseRecords(readState(backupFile(root, repository)), OUTPUTS);
}

/** `newest` first, then what was known before. */
export function withHistory(newest: readonly string[], older: readonly string[] = []): string[] {
  return [...new Set([...newest, ...older])].slice(0, HISTORY);
}

/** What one command remembers of the files that it wrote, by their paths from the root. */
export class Records {
  readonly #root: string;
  readonly #name: string;
  /** The state file as it was last read or written. */
  #text = "";
  #stored = new Map<string, OutputRecord>();
  /** Undefined for a record that is to go. */
  readonly #changes = new Map<string, OutputRecord | undefined>();

  constructor(root: string, name = OUTPUTS) {
    this.#root = root;
    this.#name = name;
    this.reload();
  }

  /** Without the changes that are yet to be stored. */
  get stored(): ReadonlyMap<string, OutputRecord> {
    return this.#stored;
  }

  get isInUse(): boolean {
    return this.#stored.size + this.#changes.size > 0;
  }

  set(key: string, record: OutputRecord | undefined): void {
    if (JSON.stringify(record, FIELDS) === JSON.stringify(this.#stored.get(key), FIELDS)) this.#changes.delete(key);
    else this.#changes.set(key, record);
  }

  /** Notes the modification time that a file has with its newest code. */
  setTime(key: string, time: number): void {
    const record = this.#changes.get(key) ?? this.#stored.get(key);
    if (record?.times) this.set(key, { ...record, times: [time, ...record.times.slice(1)] });
  }

  isChanging(key: string): boolean {
    return this.#changes.has(key);
  }

  /** Takes in what other runs have stored, and says whether there was anything. */
  reload(): boolean {
    const text = readState(stateFile(this.#root, this.#name));
    if (text === this.#text) return false;
    [this.#text, this.#stored] = [text, parseRecords(text, this.#name)];
    return true;
  }

  /** Adds the changes to what is stored by now: another run may have been at work meanwhile. */
  store(): void {
    if (this.#changes.size === 0) return;
    const file = stateFile(this.#root, this.#name);
    withLock(stateFolder(this.#root), () => {
      this.reload();
      const records = new Map(this.#stored);
      for (const [key, record] of this.#changes) {
        const known = records.get(key);
        // What looked like someone's own file may have been the work of a run beside this one.
        const origin = record?.origin === "found" && known ? known.origin : record?.origin;
        if (record) records.set(key, { ...record, hashes: withHistory(record.hashes, known?.hashes), origin });
        else records.delete(key);
      }
      ignoreStateFolder(this.#root);
      if (statOf(file)?.isDirectory()) fs.rmSync(file, { recursive: true });
      const text = `${JSON.stringify({ version: VERSION, outputs: Object.fromEntries(records) })}\n`;
      writeAtomically(file, [Buffer.from(text)]);
      [this.#text, this.#stored] = [text, records];
      this.#changes.clear();
      const repository = this.#name === OUTPUTS ? Repository.around(this.#root) : undefined;
      if (repository) unlessSystemError(() => writeAtomically(backupFile(this.#root, repository), [Buffer.from(text)]));
    });
  }
}
