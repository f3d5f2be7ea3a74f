/** Words after which an operand is due, so that `/` opens a regular expression and `<` an element. */
const OPERAND_KEYWORDS = new Set(
  "await case default delete do else extends in instanceof new of return throw typeof void yield".split(" "),
);
const STATEMENT_HEADS = new Set(["if", "for", "while", "with", "await"]);
const LONGEST_KEYWORD = 10;

function isWordCharacter(character: string | undefined): boolean {
  return character !== undefined && (character < "\x80" ? /[\w$#]/ : /[\p{ID_Continue}\p{Cs}]/u).test(character);
}

/** Answers questions about the token before an offset, from what the scanner has noted on its way there. */
export class LookBehind {
  /** Where each comment starts, by its end. */
  readonly comments = new Map<number, number>();
  /** The end of the last regular expression or JSX element. */
  operandEnd = -1;
  /** The `(` that the last `)` closed. */
  lastOpenParen = -1;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Whether an operand, and not an operator, is due at `offset`. */
  expectsOperand(offset: number): boolean {
    const text = this.#text;
    let end = this.#tokenEndBefore(offset);
    // `x!` and `x++` end an operand exactly when `x` does; in `!x` and `++x` it is still due.
    for (;;) {
      const isStep = end >= 2 && (text.startsWith("++", end - 2) || text.startsWith("--", end - 2));
      if (!isStep && text[end - 1] !== "!") break;
      const start = end - (isStep ? 2 : 1);
      end = this.#tokenEndBefore(start);
      if (text.slice(end, start).includes("\n")) return true;
    }
    const last = text[end - 1];
    if (last === undefined) return true;
    if (end === this.operandEnd || "]'\"`".includes(last)) return false;
    if (last === ")") return STATEMENT_HEADS.has(this.#keywordEndingAt(this.#tokenEndBefore(this.lastOpenParen)));
    // A `<` that touches a `<` is a shift, and `1./2` divides.
    if (last === "<") return text[offset] !== "<";
    if (last === ".") return text[end - 2] === ".";
    return !isWordCharacter(last) || OPERAND_KEYWORDS.has(this.#keywordEndingAt(end));
  }

  #tokenEndBefore(offset: number): number {
    let end = offset;
    while (end > 0) {
      const comment = this.comments.get(end);
      if (comment !== undefined) end = comment;
      else if (/\s/.test(this.#text[end - 1] as string)) end--;
      else break;
    }
    return end;
  }

  /** The word that ends at `end`, unless it is a property's name. */
  #keywordEndingAt(end: number): string {
    const text = this.#text;
    let start = end;
    while (end - start <= LONGEST_KEYWORD && isWordCharacter(text[start - 1])) start--;
    const before = this.#tokenEndBefore(start);
    return text[before - 1] === "." && text[before - 2] !== "." ? "" : text.slice(start, end);
  }
}
