import path from "node:path";
import { skipBlanks } from "../../tangle/lines.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { DiagnosticError } from "../platform/errors.js";
import { lazy, memoized } from "../platform/lists.js";
import { isFile, realPath, showPath } from "../platform/paths.js";
import { GoneError, Provenance } from "../workspace/provenance.js";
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
  readonly #provenance: () => Provenance;
  readonly #generated = memoized((file: string) =>
    isDocument(file) ? undefined : this.#provenance().of(realPath(file)),
  );
  readonly #names = lazy(() => new Names(this.#provenance().workspace.project));
  readonly #warned = new Set<string>();
  readonly #onWarning: (message: string) => void;

  constructor(onWarning: (message: string) => void, newProvenance = (): Provenance => new Provenance()) {
    this.#onWarning = onWarning;
    this.#provenance = lazy(newProvenance);
  }

  isGenerated(file: string): boolean {
    return this.#generated(file) !== undefined;
  }

  /** The text of a generated file's line. */
  lineOf({ file, line }: Mention): string {
    const generated = this.#generated(file);
    return generated?.document.text.slice(generated.lines.start(line), generated.lines.end(line)) ?? "";
  }

  /** The absolute path that a name in a log stands for, if that is a file or an output. */
  fileOf(name: string): string | undefined {
    return this.#names().fileOf(name);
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
    const generated = this.#generated(file);
    if (generated === undefined) return undefined;
    const { document, lines, errors } = generated;
    if (errors.length > 0) this.#warnOfStale(file);
    if (line >= lines.count) return undefined;
    const start = lines.start(line);
    // Some tools point at the start of a line, and not at its code. Indentation may have come from nowhere.
    const first = skipBlanks(document.text, start, lines.end(line)) - start;
    try {
      const origin = generated.originOf({ line, column: Math.max(column ?? 0, first) });
      if (origin && isDocument(origin.file) && path.isAbsolute(origin.file) && !isFile(origin.file))
        this.#warnOfGone(file, origin.file);
      return origin && path.isAbsolute(origin.file)
        ? { file: origin.file, line: origin.line, column: origin.column }
        : undefined;
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      if (thrown instanceof GoneError) this.#warnOfGone(file, thrown.document);
      else this.#warnOfStale(file);
      return undefined;
    }
  }

  #warnOfStale(file: string): void {
    this.#warn(
      `${showPath(file)} is stale: it no longer matches its documents, so positions that might be wrong are not rewritten`,
    );
  }

  #warnOfGone(file: string, document: string): void {
    this.#warn(`${showPath(file)} was generated from ${showPath(document)}, which no longer exists`);
  }

  #warn(message: string): void {
    if (!this.#warned.has(message)) this.#onWarning(message);
    this.#warned.add(message);
  }
}
