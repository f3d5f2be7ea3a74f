import path from "node:path";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { skipBlanks } from "../../tangle/lines.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { DiagnosticError } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { realPath } from "../platform/paths.js";
import { Provenance } from "../workspace/provenance.js";
import { Names } from "./names.js";

/** From 0. Without a column, the line's first code is meant. */
export interface Mention {
  readonly file: string;
  readonly line: number;
  readonly column: number | undefined;
}

/** Maps may lead in a circle. */
const MAX_CHAIN = 16;

/** Follows positions back through any number of maps, to where a person wrote them. */
export class Resolver {
  readonly #provenance = new Provenance();
  readonly #generated = memoized((file: string) => this.#provenance.of(realPath(file)));
  readonly #warned = new Set<string>();
  #names: Names | undefined;
  readonly #onStale: (file: string, faults: readonly Diagnostic[]) => void;

  constructor(onStale: (file: string, faults: readonly Diagnostic[]) => void) {
    this.#onStale = onStale;
  }

  /** The absolute path that a name in a log stands for, if that is a file or an output. */
  fileOf(name: string): string | undefined {
    this.#names ??= new Names(this.#provenance.workspace.project);
    return this.#names.fileOf(name);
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
    const generated = isDocument(file) ? undefined : this.#generated(file);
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
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      this.#warn(file, thrown.diagnostics);
      return undefined;
    }
  }

  #warn(file: string, faults: readonly Diagnostic[]): void {
    if (!this.#warned.has(file)) this.#onStale(file, faults);
    this.#warned.add(file);
  }
}
