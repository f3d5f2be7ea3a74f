const TAB_STOP = 4;

/** Walks along one line by columns, as CommonMark counts them: a tab may be taken in part. */
export class Cursor {
  readonly text: string;
  /** The next character that is not wholly taken. */
  at = 0;
  /** The line's end. */
  end = 0;
  /** The next character that is neither a space nor a tab. */
  first = 0;
  #column = 0;
  #firstColumn = 0;
  #inTab = false;

  constructor(text: string) {
    this.text = text;
  }

  startLine(start: number, end: number): void {
    this.end = end;
    this.#moveTo(start, 0);
  }

  /** Columns of white space before `first`. */
  get indent(): number {
    return this.#firstColumn - this.#column;
  }

  get isBlank(): boolean {
    return this.first === this.end;
  }

  /** The code of the character at `first`. */
  get code(): number {
    return this.text.charCodeAt(this.first);
  }

  /** The columns that remain of a tab taken in part, else 0. */
  get tabRest(): number {
    return this.#inTab ? TAB_STOP - (this.#column % TAB_STOP) : 0;
  }

  /** Takes up to `columns` of white space. */
  takeIndent(columns: number): void {
    const goal = Math.min(this.#column + columns, this.#firstColumn);
    while (this.#column < goal) {
      const next = columnAfter(this.text.charCodeAt(this.at), this.#column);
      this.#inTab = next > goal;
      this.#column = Math.min(next, goal);
      if (!this.#inTab) this.at++;
    }
  }

  /** Takes the white space, and the `length` characters after it. */
  takeMarker(length: number): void {
    this.#moveTo(this.first + length, this.#firstColumn + length);
  }

  /** Matches a sticky pattern at `first`. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.first;
    return pattern.exec(this.text);
  }

  #moveTo(at: number, column: number): void {
    this.at = at;
    this.#column = column;
    this.#inTab = false;
    let first = at;
    let firstColumn = column;
    for (; first < this.end; first++) {
      const code = this.text.charCodeAt(first);
      if (code !== 32 && code !== 9) break;
      firstColumn = columnAfter(code, firstColumn);
    }
    this.first = first;
    this.#firstColumn = firstColumn;
  }
}

function columnAfter(code: number, column: number): number {
  return code === 9 ? column + TAB_STOP - (column % TAB_STOP) : column + 1;
}
