import path from "node:path";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { formatOf } from "../../tangle/document.js";
import { skipBlanks } from "../../tangle/lines.js";
import { FaultError } from "../project/errors.js";
import { isFile, isInside, realPath } from "../project/paths.js";
import { rootOf } from "../project/project.js";
import { type Generated, Provenance } from "../project/provenance.js";

/** From 0. Without a column, the line's first code is meant. */
export interface Mention {
  readonly file: string;
  readonly line: number;
  readonly column: number | undefined;
}

/** Maps may lead in a circle. */
const MAX_CHAIN = 16;
/** A log may name any number of things that look like paths. */
const MAX_REMEMBERED = 10_000;

/** Follows positions back through any number of maps, to where a person wrote them. */
export class Resolver {
  readonly #provenance = new Provenance();
  readonly #known = new Map<string, Generated | undefined>();
  readonly #warned = new Set<string>();
  readonly #onStale: (file: string, faults: readonly Diagnostic[]) => void;

  constructor(onStale: (file: string, faults: readonly Diagnostic[]) => void) {
    this.#onStale = onStale;
  }

  /** Whether a path is worth asking about: it is on disk, or is an output. */
  knows(file: string): boolean {
    return isFile(file) || this.#generated(file) !== undefined;
  }

  /** Undefined when the position is to be left as it is. */
  resolve(mention: Mention): (Mention & { readonly column: number }) | undefined {
    let found: (Mention & { column: number }) | undefined;
    for (let step = 0; step < MAX_CHAIN; step++) {
      const next = this.#step(found ?? mention);
      if (next === undefined || next.file === (found ?? mention).file) return found ?? next;
      found = next;
    }
    return found;
  }

  #step({ file, line, column }: Mention): (Mention & { column: number }) | undefined {
    const generated = formatOf(file) ? undefined : this.#generated(file);
    if (generated === undefined) return undefined;
    const { document, lines, faults } = generated;
    if (faults.length > 0) this.#warn(file, faults);
    if (line >= lines.count) return undefined;
    const start = lines.start(line);
    // Some tools point at the start of a line, and not at its code. Indentation may have come from nowhere.
    const first = skipBlanks(document.text, start, lines.end(line)) - start;
    try {
      const origin = generated.originOf({ line, column: Math.max(column ?? 0, first) });
      return origin && path.isAbsolute(origin.file)
        ? { file: origin.file, line: origin.line, column: origin.column }
        : undefined;
    } catch (thrown) {
      if (!(thrown instanceof FaultError)) throw thrown;
      this.#warn(file, thrown.diagnostics);
      return undefined;
    }
  }

  #generated(file: string): Generated | undefined {
    if (!this.#known.has(file)) {
      if (this.#known.size === MAX_REMEMBERED) this.#known.clear();
      const real = realPath(file);
      this.#known.set(file, isFile(real) || isInside(rootOf(real), real) ? this.#provenance.of(real) : undefined);
    }
    return this.#known.get(file);
  }

  #warn(file: string, faults: readonly Diagnostic[]): void {
    if (!this.#warned.has(file)) this.#onStale(file, faults);
    this.#warned.add(file);
  }
}
