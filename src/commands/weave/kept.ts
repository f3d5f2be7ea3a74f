// Results that one weave leaves for the next: on disk for another process, or in memory for the next round of a watch.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import { cacheFolder } from "../../platform/cache-folder.js";
import { unlessSystemError } from "../../platform/errors.js";
import { writeAtomically } from "../../platform/files.js";
import { hashOf } from "../../platform/hash.js";
import { BUNDLES_URL } from "../../platform/installation.js";

/** One value in the cache folder. If that is missing, damaged or from another build of litmap, it costs only time. */
export class Kept<Value> {
  readonly #file: string | undefined;
  readonly #build: string;

  constructor(name: string) {
    const folder = cacheFolder();
    const bundle = fileURLToPath(new URL("command-weave.js", BUNDLES_URL));
    this.#file = folder && path.join(folder, `weave-${hashOf(name)}`);
    this.#build = `${bundle} ${fs.statSync(bundle).ctimeMs}`;
  }

  read(): Value | undefined {
    try {
      const [build, value] = deserialize(fs.readFileSync(this.#file ?? "")) as [string, Value];
      return build === this.#build ? value : undefined;
    } catch {
      return undefined;
    }
  }

  write(value: Value): void {
    const file = this.#file;
    if (file) unlessSystemError(() => writeAtomically(file, [serialize([this.#build, value])]));
  }
}

/** Remembers values for as long as each weave uses them. */
export class Memo<Value> {
  readonly #isOn: boolean;
  #old = new Map<string, Value>();
  #new = new Map<string, Value>();

  /** A single weave has no use for one, and should not pay its memory. */
  constructor(isOn: boolean) {
    this.#isOn = isOn;
  }

  get(key: string, compute: () => Value): Value {
    if (!this.#isOn) return compute();
    const hash = hashOf(key);
    const value = this.#new.get(hash) ?? this.#old.get(hash) ?? compute();
    this.#new.set(hash, value);
    return value;
  }

  /** Forgets what has not been asked for since the last sweep. */
  sweep(): void {
    this.#old = this.#new;
    this.#new = new Map();
  }
}

/** A cheap number that depends on a text alone, to cut long texts at places that edits elsewhere do not move. */
export function scatter(text: string, start = 0, end = text.length): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}
