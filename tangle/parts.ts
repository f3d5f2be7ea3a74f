import type { Document, Place } from "./document.js";
import type { Part, Run } from "./part.js";
import { grown } from "./table.js";

const FIELDS = 7;
/** In the field for a plain part's language. */
const NOWEB_HEADER = -1;

/**
 * The parts of one document. Most are plain: a name that stands in the text, and one run of code.
 * Those are stored as numbers, and become objects again only when asked for.
 */
export class Parts {
  count = 0;
  /** The `replace` attributes of all of them. */
  readonly replacements: Place[] = [];
  readonly #document: Document;
  #fields = new Int32Array(8 * FIELDS);
  readonly #others = new Map<number, Part>();
  readonly #languages: (string | undefined)[] = [];

  constructor(document: Document) {
    this.#document = document;
  }

  add(part: Part): void {
    const at = this.count++ * FIELDS;
    if (at === this.#fields.length) this.#fields = grown(this.#fields);
    const { name, nameStart, body, language, hasNowebHeader } = part;
    const isPlain =
      body?.pad === 0 &&
      body.next === undefined &&
      part.file === undefined &&
      part.mode === undefined &&
      part.script === undefined &&
      part.replaces === undefined &&
      !part.isHidden &&
      !(hasNowebHeader && language !== undefined) &&
      nameStart !== undefined &&
      this.#document.text.startsWith(name, nameStart);
    if (!isPlain) {
      if (part.replaces) this.replacements.push(part.replaces);
      this.#others.set(this.count - 1, part);
      return;
    }
    if (!hasNowebHeader && (this.#languages.length === 0 || this.#languages.at(-1) !== language))
      this.#languages.push(language);
    const fields = this.#fields;
    fields[at] = part.start;
    fields[at + 1] = part.end;
    fields[at + 2] = nameStart;
    fields[at + 3] = nameStart + name.length;
    fields[at + 4] = body.start;
    fields[at + 5] = body.end;
    fields[at + 6] = hasNowebHeader ? NOWEB_HEADER : this.#languages.length - 1;
  }

  at(index: number): Part {
    return (
      this.#other(index) ?? {
        document: this.#document,
        start: this.#field(index, 0),
        end: this.#field(index, 1),
        name: this.name(index),
        nameStart: this.#field(index, 2),
        body: this.body(index),
        hasNowebHeader: this.#field(index, 6) === NOWEB_HEADER,
        language: this.#languages[this.#field(index, 6)],
      }
    );
  }

  name(index: number): string {
    return this.#other(index)?.name ?? this.#document.text.slice(this.#field(index, 2), this.#field(index, 3));
  }

  body(index: number): Run | undefined {
    const other = this.#other(index);
    return other ? other.body : { start: this.#field(index, 4), end: this.#field(index, 5), pad: 0, next: undefined };
  }

  claimsFile(index: number): boolean {
    return this.#other(index)?.file !== undefined;
  }

  *[Symbol.iterator](): Generator<Part> {
    for (let index = 0; index < this.count; index++) yield this.at(index);
  }

  /** A header is never empty, so only the row of a part that is not plain ends at 0. */
  #other(index: number): Part | undefined {
    return this.#field(index, 1) === 0 ? this.#others.get(index) : undefined;
  }

  #field(index: number, field: number): number {
    return this.#fields[index * FIELDS + field] as number;
  }
}
