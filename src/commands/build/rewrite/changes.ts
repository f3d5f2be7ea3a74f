import type { Program } from "oxc-parser";
import type { Range, TextEdit } from "../../../../tangle/document.js";

/** Collects the edits to one module. */
export class Changes {
  readonly #text: string;
  readonly #edits: TextEdit[] = [];
  readonly #prelude: string[] = [];
  #names = 0;

  constructor(text: string) {
    this.#text = text;
  }

  textOf({ start, end }: Range): string {
    return this.#text.slice(start, end);
  }

  replace({ start, end }: Range, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** Adds a statement that runs before all the module's own, as an import does. */
  hoist(statement: string): void {
    this.#prelude.push(`${statement}\n`);
  }

  /** A name that the module does not have. */
  newName(stem: string): string {
    const name = `__${stem}${++this.#names}`;
    return this.#text.includes(name) ? this.newName(stem) : name;
  }

  finish({ body }: Program): TextEdit[] {
    const start = body.find((statement) => !("directive" in statement && statement.directive))?.start ?? 0;
    const prelude = this.#prelude.length > 0 ? [{ start, end: start, text: this.#prelude.join("") }] : [];
    return [...prelude, ...this.#edits];
  }
}
