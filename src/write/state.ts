import fs from "node:fs";
import path from "node:path";
import { type Content, hasContent, readIfPresent, writeAtomically } from "../project/files.js";

const VERSION = 1;
const OF_TANGLE = "state.json";
/** How many versions of an output are remembered, so that one that a branch switch brings back is known. */
const HISTORY = 32;

/** What is remembered of an output. Paths are relative to the root, with forward slashes. */
export interface OutputRecord {
  readonly outDir: string;
  /** The documents that define its chunk. Only a run that reads them all may remove it. */
  readonly documents: readonly string[];
  /** Of its code as we wrote it, newest first. */
  readonly hashes: readonly string[];
}

/** By the output's path from the root. */
export type Records = Map<string, OutputRecord>;

export function stateFolder(root: string): string {
  return path.join(root, ".litmap");
}

function copyPath(root: string, hash: string): string {
  return path.join(stateFolder(root), "written", hash);
}

function isListOf(value: unknown, pattern: RegExp): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && pattern.test(item));
}

function isRecord(value: unknown): value is OutputRecord {
  const { outDir, documents, hashes } = Object(value) as Record<string, unknown>;
  return typeof outDir === "string" && isListOf(documents, /./) && isListOf(hashes, /^[0-9a-f]{32}$/);
}

/** State may be deleted at any time, so state that is damaged, or of an unknown version, counts as none. */
export function readRecords(root: string, name = OF_TANGLE): Records {
  try {
    const { version, outputs } = JSON.parse(fs.readFileSync(path.join(stateFolder(root), name), "utf8"));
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

export function writeRecords(root: string, records: Records, name = OF_TANGLE): void {
  const file = path.join(stateFolder(root), name);
  const content = [Buffer.from(`${JSON.stringify({ version: VERSION, outputs: Object.fromEntries(records) })}\n`)];
  const before = readIfPresent(file);
  if (before === undefined ? records.size === 0 : hasContent(before, content)) return;
  if (before === undefined) writeAtomically(path.join(stateFolder(root), ".gitignore"), [Buffer.from("*\n")]);
  writeAtomically(file, content);
}

/** The code last written to an output, kept only so that a hand edit can be shown apart from the document's changes. */
export function readCopy(root: string, record: OutputRecord | undefined): string | undefined {
  const hash = record?.hashes[0];
  return hash === undefined ? undefined : readIfPresent(copyPath(root, hash))?.toString();
}

/** Stores new copies, by their hashes, and drops those that no record has as its newest. */
export function updateCopies(root: string, records: Records, copies: ReadonlyMap<string, Content>): void {
  const folder = path.dirname(copyPath(root, "any"));
  const present = new Set(fs.existsSync(folder) ? fs.readdirSync(folder) : []);
  for (const [hash, content] of copies) if (!present.has(hash)) writeAtomically(copyPath(root, hash), content);
  const wanted = new Set(Array.from(records.values(), (record) => record.hashes[0]));
  for (const name of present)
    if (!wanted.has(name) && /^[0-9a-f]{32}$/.test(name)) fs.rmSync(copyPath(root, name), { force: true });
}
