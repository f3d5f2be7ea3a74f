import { NO_CHUNK } from "./pieces.js";

/** Varies from run to run, so that no document can be written to collide. No result depends on it. */
const SEED = Math.floor(Math.random() * 2 ** 31);

/** No character below this one changes in Unicode's composed form. */
const FIRST_COMBINING = 0x300;
const NOT_ASCII = /\P{ASCII}/u;

/** With `composes`, that of the name's composed form. */
function hashOf(namespace: number, name: string, composes: boolean): number {
  let hash = SEED;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code >= FIRST_COMBINING && composes) return hashOf(namespace, name.normalize(), false);
    hash = Math.imul(hash ^ code, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  // Last, and reversibly: one name never has the same hash in two namespaces.
  return hash ^ Math.imul(namespace, 0x85ebca6b);
}

/** The lengths of a name as it is written, composed and decomposed. */
export function lengthsOf(name: string): number[] {
  return NOT_ASCII.test(name) ? [name.length, name.normalize().length, name.normalize("NFD").length] : [name.length];
}

/** Finds a chunk's id by its name. Unlike a `Map`, it keeps no string alive. */
export class NameIndex {
  /** Pairs of a hash and an id plus 1. */
  readonly #slots: Int32Array;
  readonly #mask: number;
  readonly #nameOf: (id: number) => string;
  readonly #composes: boolean;

  /** With `composes`, names that differ only in Unicode normalization are the same. */
  constructor(capacity: number, nameOf: (id: number) => string, composes: boolean) {
    this.#composes = composes;
    const size = 2 ** Math.ceil(Math.log2(2 * capacity + 2));
    this.#slots = new Int32Array(size * 2);
    this.#mask = size - 1;
    this.#nameOf = nameOf;
  }

  /** The name's id. If it has none, it gets `fresh`, where that is given; else the result is `NO_CHUNK`. */
  find(namespace: number, name: string, fresh = NO_CHUNK): number {
    const slots = this.#slots;
    const hash = hashOf(namespace, name, this.#composes);
    for (let slot = hash & this.#mask; ; slot = (slot + 1) & this.#mask) {
      const id = (slots[2 * slot + 1] as number) - 1;
      if (id === NO_CHUNK) {
        slots[2 * slot] = hash;
        slots[2 * slot + 1] = fresh + 1;
        return fresh;
      }
      if (slots[2 * slot] !== hash) continue;
      const known = this.#nameOf(id);
      if (known === name || (this.#composes && known.normalize() === name.normalize())) return id;
    }
  }
}
