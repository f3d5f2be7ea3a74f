import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "./errors.js";

/** A file's content in pieces, which spares a large one from being copied to join them. */
export type Content = readonly Uint8Array[];

const BUSY_CODES: readonly unknown[] = ["EPERM", "EACCES", "EBUSY"];
const BUSY_MS = 2000;
const BUSY_POLL_MS = 20;

let temporaryCount = 0;

/** Undefined when there is no such file. */
export function readIfPresent(file: string): Buffer | undefined {
  return fs.statSync(file, { throwIfNoEntry: false }) && fs.readFileSync(file);
}

export function hasContent(bytes: Buffer, content: Content): boolean {
  let at = 0;
  for (const piece of content) {
    if (!bytes.subarray(at, at + piece.length).equals(piece)) return false;
    at += piece.length;
  }
  return at === bytes.length;
}

/** Writes content beside `file`, ready to be renamed over it. Without a `mode`, the file's own is kept.
 * A file that `isPrecious` also keeps its owner, and is flushed, so that a power cut cannot leave it empty. */
export function writeTemporary(file: string, content: Content, mode?: number, isPrecious = false): string {
  const folder = path.dirname(file);
  const temporary = path.join(folder, `.litmap-${process.pid}-${Date.now().toString(36)}-${temporaryCount++}.tmp`);
  const stat = fs.statSync(file, { throwIfNoEntry: false });
  const wanted = mode ?? stat?.mode;
  fs.mkdirSync(folder, { recursive: true });
  const descriptor = fs.openSync(temporary, "wx", wanted === undefined ? 0o666 : 0o600);
  try {
    for (const piece of content) fs.writeFileSync(descriptor, piece);
    if (isPrecious && stat) unlessSystemError(() => fs.fchownSync(descriptor, stat.uid, stat.gid));
    if (isPrecious) fs.fsyncSync(descriptor);
    if (wanted !== undefined) fs.fchmodSync(descriptor, wanted & 0o7777);
  } catch (thrown) {
    fs.rmSync(temporary);
    throw thrown;
  } finally {
    fs.closeSync(descriptor);
  }
  return temporary;
}

/** Blocks this thread. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Windows does not replace a file that is read-only, or that is open, as it often is in a watcher or a virus scanner. */
function replaceOnWindows(temporary: string, file: string): void {
  const before = fs.statSync(file, { throwIfNoEntry: false });
  const isReadOnly = before !== undefined && (before.mode & 0o200) === 0;
  const deadline = Date.now() + BUSY_MS;
  if (isReadOnly) fs.chmodSync(file, before.mode | 0o200);
  for (;;) {
    try {
      fs.renameSync(temporary, file);
      return;
    } catch (thrown) {
      const mayPass = BUSY_CODES.includes((thrown as NodeJS.ErrnoException).code) && Date.now() < deadline;
      if (mayPass) pause(BUSY_POLL_MS);
      // Whoever has it open may be saving it.
      const now = fs.statSync(file, { throwIfNoEntry: false });
      if (mayPass && now?.mtimeMs === before?.mtimeMs && now?.size === before?.size) continue;
      if (isReadOnly) fs.chmodSync(file, before.mode);
      throw thrown;
    }
  }
}

/** Puts what `writeTemporary` wrote in the file's place. */
export function replaceFile(temporary: string, file: string): void {
  if (process.platform === "win32") replaceOnWindows(temporary, file);
  else fs.renameSync(temporary, file);
}

/** A reader of the file sees the old content or the new, never a part. */
export function writeAtomically(file: string, content: Content): void {
  const temporary = writeTemporary(file, content);
  try {
    replaceFile(temporary, file);
  } catch (thrown) {
    fs.rmSync(temporary, { force: true });
    throw thrown;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** Removes the temporary files of runs that were killed. */
export function removeLeftovers(folder: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      const pid = /^\.litmap-(\d+)-\w+-\d+\.tmp$/.exec(name)?.[1];
      if (pid !== undefined && !isRunning(Number(pid))) fs.rmSync(path.join(folder, name), { force: true });
    }
  } catch {
    // The folder is yet to be made, or is not ours to change, which the write will report.
  }
}

/** What this process last wrote to each file, so that a watcher can tell its own work from someone's edit. */
export class OwnWrites {
  readonly #contents = new Map<string, Content | undefined>();

  /** Undefined content stands for a removal. */
  note(writes: readonly { readonly file: string; readonly content: Content | undefined }[]): void {
    for (const { file, content } of writes) this.#contents.set(file, content);
  }

  /** Whether a file is still as we left it. Once it is not, that write explains nothing more. */
  explain(file: string): boolean {
    const [content, bytes] = [this.#contents.get(file), unlessSystemError(() => readIfPresent(file))];
    const isOurs = this.#contents.has(file) && (content && bytes ? hasContent(bytes, content) : content === bytes);
    if (!isOurs) this.#contents.delete(file);
    return isOurs;
  }
}
