/** Small enough that a batch's strings die young, which spares the garbage collector from moving them. */
const BATCH = 1024;

/** Joins very many short strings. */
export class TextBuilder {
  length = 0;
  readonly #joined: string[] = [];
  #batch: string[] = [];

  add(text: string): void {
    this.length += text.length;
    if (this.#batch.push(text) < BATCH) return;
    this.#joined.push(this.#batch.join(""));
    this.#batch = [];
  }

  finish(): string {
    return [...this.#joined, this.#batch.join("")].join("");
  }
}
