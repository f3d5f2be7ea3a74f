import { hashOf } from "../../platform/hash.js";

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
