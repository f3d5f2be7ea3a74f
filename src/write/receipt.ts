// With sync, every command and every save pays for a tangle. So a tangle notes which outputs it found up to date, and
// the next one skips those for which nothing has changed. A receipt is only a cache: without one, all the work is done.
import { CacheEntry } from "../platform/cache.js";
import { Inputs, type Stamps, settledStampOf } from "../platform/stamps.js";
import type { Listing, Selection } from "../project/project.js";

interface Contents {
  /** For each output that was up to date: a hash of what it is made from, and of the stamps of its files. */
  readonly outputs: Record<string, string>;
  /** Only if there was nothing at all to do or to say: the stamp of every file that this depended on. */
  readonly stamps?: Stamps | undefined;
}

export class Receipt {
  readonly #entry: CacheEntry<Contents>;
  readonly #last: Contents;
  readonly #outputs: Record<string, string> = {};
  readonly #inputs = new Inputs();
  #isWhole = true;

  /** `options` holds all else that decides what is written. */
  constructor({ root, named, stage }: Selection, { settings, files, chosen }: Listing, options: readonly unknown[]) {
    const { documents, stages, examples, tests, weave, ...forOutputs } = settings;
    const order = [stages?.include.map(({ glob }) => glob), stages?.exclude];
    this.#entry = new CacheEntry(JSON.stringify(["tangle", root, named, stage, options]), [
      forOutputs,
      order,
      files,
      chosen,
    ]);
    this.#last = this.#entry.read() ?? { outputs: {} };
  }

  /** Whether the last tangle had nothing to do, and no file has changed since. */
  isCurrent(): boolean {
    return this.#inputs.stillHold(this.#last.stamps);
  }

  /** Notes a file that the result depends on. Call it before reading the file. Gives its stamp, if that can be trusted. */
  dependOn(file: string): string | undefined {
    return this.#inputs.note(file, settledStampOf);
  }

  /** The same for a file that has been read already. */
  dependOnRead(file: string, stamp: string | undefined): void {
    this.#inputs.note(file, () => stamp);
  }

  /** What the last tangle noted of an output, if it found it up to date. */
  lastProofOf(file: string): string | undefined {
    return this.#last.outputs[file];
  }

  /** Notes that an output is up to date or, without a proof, that it may not be. */
  note(file: string, proof: string | undefined): void {
    if (proof === undefined) this.#isWhole = false;
    else this.#outputs[file] = proof;
  }

  /** `isIdle` says that the tangle had nothing to do and nothing to say. */
  store(isIdle: boolean): void {
    const { stamps } = this.#inputs;
    const isWhole = isIdle && this.#isWhole && stamps.every(([, stamp]) => stamp !== undefined);
    if (Object.keys(this.#outputs).length > 0)
      this.#entry.write({ outputs: this.#outputs, stamps: isWhole ? stamps : undefined });
  }
}
