import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "../platform/errors.js";
import { type Content, writeAtomically } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { isFile, statOf } from "../platform/paths.js";
import { withLock } from "./lock.js";

const VERSION = 1;
/** How many versions of an output are remembered, so that one that a branch switch brings back is known. */
const HISTORY = 32;

/** What is remembered of an output. Paths are relative to the root, with forward slashes. */
export interface OutputRecord {
  readonly outDir: string;
  /** The documents that define its chunk. Only a run that reads them all may remove it. */
  readonly documents: readonly string[];
  /** Of its code as we wrote it, newest first. */
  readonly hashes: readonly string[];
  /** The file was there before litmap first wrote it, and only happened to match. It is never removed. */
  readonly wasFound?: true | undefined;
}

export function stateFolder(root: string): string {
  return path.join(root, ".litmap");
}

export function stateFile(root: string, name = "state.json"): string {
  return path.join(stateFolder(root), name);
}

export function copiesFolder(root: string): string {
  return path.join(stateFolder(root), "written");
}

/** The copy of a file that litmap only found is marked, so that it never passes for proof of having written it. */
function copyName({ hashes: [hash], wasFound }: OutputRecord): string {
  return `${hash}${wasFound ? ".found" : ""}`;
}

export function copyFile(root: string, record: OutputRecord): string {
  return path.join(copiesFolder(root), copyName(record));
}

/** Whether litmap last wrote this code to some output. It outlasts a damaged state file. */
export function hasCopy(root: string, hash: string): boolean {
  return isFile(path.join(copiesFolder(root), hash));
}

function isListOf(value: unknown, pattern: RegExp): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && pattern.test(item));
}

export function isRecord(value: unknown): value is OutputRecord {
  const { outDir, documents, hashes } = Object(value) as Record<string, unknown>;
  return typeof outDir === "string" && isListOf(documents, /./) && isListOf(hashes, /^[0-9a-f]{32}$/);
}

function readState(file: string): string {
  return unlessSystemError(() => fs.readFileSync(file, "utf8")) ?? "";
}

/** State may be deleted at any time, so state that is damaged, or of an unknown version, counts as none. */
function parseRecords(text: string): Map<string, OutputRecord> {
  try {
    const { version, outputs } = JSON.parse(text);
    const entries = version === VERSION ? Object.entries(outputs) : [];
    return new Map(entries.filter((entry): entry is [string, OutputRecord] => isRecord(entry[1])));
  } catch {
    return new Map();
  }
}

/** `newest` first, then what was known before. */
export function withHistory(newest: readonly string[], record: OutputRecord | undefined): string[] {
  return [...new Set([...newest, ...(record?.hashes ?? [])])].slice(0, HISTORY);
}

/** What one command remembers of the files that it wrote, by their paths from the root. */
export class Records {
  readonly #file: string;
  /** The state file as it was last read or written. */
  #text = "";
  #stored = new Map<string, OutputRecord>();
  /** Undefined for a record that is to go. */
  readonly #changes = new Map<string, OutputRecord | undefined>();

  constructor(root: string, name?: string) {
    this.#file = stateFile(root, name);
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
    if (JSON.stringify(record) !== JSON.stringify(this.#stored.get(key))) this.#changes.set(key, record);
  }

  isChanging(key: string): boolean {
    return this.#changes.has(key);
  }

  /** Takes in what other runs have stored, and says whether there was anything. */
  reload(): boolean {
    const text = readState(this.#file);
    if (text === this.#text) return false;
    [this.#text, this.#stored] = [text, parseRecords(text)];
    return true;
  }

  /** Adds the changes to what is stored by now: another run may have been at work meanwhile. */
  store(): void {
    if (this.#changes.size === 0) return;
    const folder = path.dirname(this.#file);
    withLock(folder, () => {
      this.reload();
      const records = new Map(this.#stored);
      for (const [key, record] of this.#changes) {
        const known = records.get(key);
        // What looked like someone's own file may have been the work of a run beside this one.
        const wasFound = record?.wasFound && (known === undefined || known.wasFound) ? true : undefined;
        if (record) records.set(key, { ...record, hashes: withHistory(record.hashes, known), wasFound });
        else records.delete(key);
      }
      const ignore = path.join(folder, ".gitignore");
      if (!fs.existsSync(ignore)) writeAtomically(ignore, [Buffer.from("*\n")]);
      if (statOf(this.#file)?.isDirectory()) fs.rmSync(this.#file, { recursive: true });
      const text = `${JSON.stringify({ version: VERSION, outputs: Object.fromEntries(records) })}\n`;
      writeAtomically(this.#file, [Buffer.from(text)]);
      [this.#text, this.#stored] = [text, records];
      this.#changes.clear();
    });
  }
}

/** The code last written to an output, by which a hand edit is told from the document's changes. */
export function readCopy(root: string, record: OutputRecord | undefined): string | undefined {
  const file = record && copyFile(root, record);
  const bytes = file !== undefined && isFile(file) ? fs.readFileSync(file) : undefined;
  return bytes && hashOf(bytes) === record?.hashes[0] ? bytes.toString() : undefined;
}

/** Stores new copies, which are given by their hashes, and drops those that no record has as its newest. */
export function updateCopies(root: string, records: Records, copies: ReadonlyMap<string, Content>): void {
  const folder = copiesFolder(root);
  if (isFile(folder)) fs.rmSync(folder);
  const present = new Set(fs.existsSync(folder) ? fs.readdirSync(folder) : []);
  const wanted = new Map(
    Array.from(records.stored.values(), (record) => [copyName(record), copies.get(record.hashes[0] ?? "")]),
  );
  for (const [name, content] of wanted)
    if (content && !present.has(name)) writeAtomically(path.join(folder, name), content);
  for (const name of present)
    if (!wanted.has(name) && /^[0-9a-f]{32}(?:\.found)?$/.test(name))
      fs.rmSync(path.join(folder, name), { recursive: true, force: true });
}
