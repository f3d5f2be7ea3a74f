// Results that one process leaves for the next. A cache that is missing, damaged or read-only costs only time.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { unlessSystemError } from "./errors.js";
import { writeAtomically } from "./files.js";
import { quickHash } from "./hash.js";
import { buildId } from "./installation.js";
import { statOf } from "./paths.js";

const DAY_MS = 24 * 60 * 60 * 1000;
/** An entry that nothing has used for this long is deleted. */
const MAX_AGE_MS = 14 * DAY_MS;

/** What is stored here is run, so the folder must be this user's alone. Undefined if it cannot be had. */
function cacheFolder(): string | undefined {
  const user = process.getuid?.();
  const folder = path.join(os.tmpdir(), `litmap-cache-${user ?? "user"}`);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stat = fs.lstatSync(folder);
    const isOwn = user === undefined || (stat.uid === user && (stat.mode & 0o077) === 0);
    return stat.isDirectory() && isOwn ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** At most once a day, which the time of an empty file tells. */
function evictOldEntries(folder: string): void {
  const [now, marker] = [Date.now(), path.join(folder, "evicted")];
  if (now - (statOf(marker)?.mtimeMs ?? 0) < DAY_MS) return;
  fs.writeFileSync(marker, "");
  for (const name of fs.readdirSync(folder)) {
    const { atimeMs = now, mtimeMs = now } = statOf(path.join(folder, name)) ?? {};
    if (now - Math.max(atimeMs, mtimeMs) > MAX_AGE_MS) fs.rmSync(path.join(folder, name), { force: true });
  }
}

export interface Format<Value> {
  serialize(value: Value): Uint8Array;
  deserialize(bytes: Buffer): Value;
}

/** `node:v8` is a `Format` for maps and typed arrays, but takes longer to load than a short run can spare. */
const JSON_FORMAT = {
  serialize: (value: unknown) => Buffer.from(JSON.stringify(value)),
  deserialize: (bytes: Buffer) => JSON.parse(bytes.toString()),
};

/** The last value that was stored under a name. It is found only by the same build of litmap, for the same inputs. */
export class CacheEntry<Value> {
  readonly #file: string | undefined;
  readonly #key: Buffer;
  readonly #format: Format<Value>;

  constructor(name: string, inputs: readonly unknown[] = [], format: Format<Value> = JSON_FORMAT) {
    const folder = cacheFolder();
    // Two names that collide only take turns in one entry.
    this.#file = folder && path.join(folder, quickHash(name).toString(16));
    this.#key = Buffer.from(`${JSON.stringify([buildId(), name, ...inputs])}\n`);
    this.#format = format;
  }

  read(): Value | undefined {
    try {
      const bytes = fs.readFileSync(this.#file ?? "");
      const { length } = this.#key;
      return bytes.subarray(0, length).equals(this.#key) ? this.#format.deserialize(bytes.subarray(length)) : undefined;
    } catch {
      return undefined;
    }
  }

  write(value: Value): void {
    const file = this.#file;
    if (file === undefined) return;
    unlessSystemError(() => {
      writeAtomically(file, [this.#key, this.#format.serialize(value)]);
      evictOldEntries(path.dirname(file));
    });
  }
}

/** `inputs` must hold all that the result depends on, unless `isCurrent` checks the rest. */
export function cached<Value>(
  name: string,
  inputs: readonly unknown[],
  compute: () => Value,
  isCurrent?: (value: Value) => boolean,
): Value {
  const entry = new CacheEntry<Value>(name, inputs);
  const known = entry.read();
  if (known !== undefined && isCurrent?.(known) !== false) return known;
  const value = compute();
  entry.write(value);
  return value;
}
