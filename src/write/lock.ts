import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "../platform/errors.js";
import { isRunning, pause } from "../platform/files.js";

/** A lock that names no owner for this long is from a run that was killed as it took it. */
const OWNERLESS_MS = 1000;
/** The id of a killed owner may have passed to another process. */
const LONGEST_MS = 60_000;
const POLL_MS = 5;

/** The locks that this thread holds. */
const held = new Set<string>();

function tryLock(lock: string): boolean {
  try {
    fs.mkdirSync(lock);
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw thrown;
  }
  fs.mkdirSync(path.join(lock, String(process.pid)));
  return true;
}

/** Of several runs that find the owner dead, only one can remove its name, and so only one removes the lock. */
function release(lock: string, owner: string): void {
  unlessSystemError(() => {
    fs.rmdirSync(path.join(lock, owner));
    fs.rmdirSync(lock);
  });
}

function acquire(lock: string): true {
  fs.mkdirSync(path.dirname(lock), { recursive: true });
  let seen = { owner: undefined as string | undefined, since: Date.now() };
  while (!tryLock(lock)) {
    const owner = unlessSystemError(() => fs.readdirSync(lock))?.find((name) => /^\d+$/.test(name));
    if (owner !== seen.owner) seen = { owner, since: Date.now() };
    if (owner !== undefined && !isRunning(Number(owner))) release(lock, owner);
    if (Date.now() - seen.since > (owner !== undefined && isRunning(Number(owner)) ? LONGEST_MS : OWNERLESS_MS)) {
      fs.rmSync(lock, { recursive: true, force: true });
      seen.since = Date.now();
    }
    pause(POLL_MS);
  }
  return true;
}

/** Does some work while no other litmap writes in this state folder's project. Where the folder is read-only, it goes ahead. */
export function withLock<T>(folder: string, work: () => T): T {
  const lock = path.join(folder, "lock");
  if (held.has(lock) || !unlessSystemError(() => acquire(lock))) return work();
  held.add(lock);
  try {
    return work();
  } finally {
    held.delete(lock);
    release(lock, String(process.pid));
  }
}
