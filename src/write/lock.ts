import fs from "node:fs";
import path from "node:path";

/** The lock is held for milliseconds. One that stays this long is from a run that was killed. */
const STALE_MS = 1000;
const POLL_MS = 5;

function tryLock(lock: string): boolean {
  try {
    fs.mkdirSync(lock);
    return true;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw thrown;
  }
}

/** Does some short work in a folder while no other litmap does. */
export function withLock(folder: string, work: () => void): void {
  const lock = path.join(folder, "lock");
  fs.mkdirSync(folder, { recursive: true });
  for (let waited = 0; !tryLock(lock); waited += POLL_MS) {
    if (waited >= STALE_MS) {
      fs.rmSync(lock, { recursive: true, force: true });
      waited = 0;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
  try {
    work();
  } finally {
    if (fs.existsSync(lock)) fs.rmdirSync(lock);
  }
}
