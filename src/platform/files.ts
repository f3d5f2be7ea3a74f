import fs from "node:fs";
import path from "node:path";

/** A file's content in pieces, which spares a large one from being copied to join them. */
export type Content = readonly Uint8Array[];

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

/** Writes content beside `file`, ready to be renamed over it. Without a `mode`, the file's own is kept. */
export function writeTemporary(file: string, content: Content, mode?: number): string {
  const folder = path.dirname(file);
  const temporary = path.join(folder, `.litmap-${process.pid}-${Date.now().toString(36)}-${temporaryCount++}.tmp`);
  const wanted = mode ?? fs.statSync(file, { throwIfNoEntry: false })?.mode;
  fs.mkdirSync(folder, { recursive: true });
  const descriptor = fs.openSync(temporary, "wx", wanted === undefined ? 0o666 : 0o600);
  try {
    for (const piece of content) fs.writeFileSync(descriptor, piece);
    if (wanted !== undefined) fs.fchmodSync(descriptor, wanted & 0o7777);
  } catch (thrown) {
    fs.rmSync(temporary);
    throw thrown;
  } finally {
    fs.closeSync(descriptor);
  }
  return temporary;
}

/** A reader of the file sees the old content or the new, never a part. */
export function writeAtomically(file: string, content: Content): void {
  fs.renameSync(writeTemporary(file, content), file);
}

function isRunning(pid: number): boolean {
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
