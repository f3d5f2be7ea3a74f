// The numbered lines of code that Biome, oxlint and rustc show under a position. Their numbers must be the document's too.

import { asText } from "../platform/bytes.js";
import { ONE_COLOUR, type Rewrite } from "./positions.js";
import type { Resolver } from "./resolver.js";

const COLOURS = new RegExp(ONE_COLOUR, "g");
const NUMBER_OR_COLOUR = new RegExp(`${ONE_COLOUR}|\\d+`, "g");
/** The line that opens a frame, in Biome, oxlint and rustc. */
const OPENING = /━━|^\s*(?:╭─|,-)\[|^\s*(?:-->|:::) /;
/** One number, or in Biome's diffs the old and the new, before the bar. */
const NUMBERED = /^[\s>]*(\d+)(?: +(\d+))? +[│|](.*)/;
const UNNUMBERED = /^\s+(?:[│|:·=]|╰─|`-)/;

function squeezed(code: string): string {
  return code.replace(/[\s·→]/g, "");
}

export class CodeFrames {
  #frame: { readonly file: string; readonly document: string; readonly widening: string } | undefined;

  /** Told of a line that has a position. */
  open(line: string, { mention, origin }: Rewrite): void {
    // Numbers in the document may be longer than those that the tool made room for.
    const widening = origin
      ? " ".repeat(Math.max(0, String(origin.line + 10).length - String(mention.line + 1).length))
      : "";
    const isOpening = origin !== undefined && OPENING.test(asText(line).replace(COLOURS, ""));
    this.#frame = isOpening ? { file: mention.file, document: origin.file, widening } : undefined;
  }

  /** Undefined for a line that is not part of a frame. */
  rewrite(line: string, resolver: Resolver): string | undefined {
    if (this.#frame === undefined) return undefined;
    const { file, document, widening } = this.#frame;
    const plain = asText(line).replace(COLOURS, "");
    const [, number, second, code = ""] = NUMBERED.exec(plain) ?? [];
    if (number === undefined) {
      if (/^[^\s.]/.test(plain)) this.#frame = undefined;
      return UNNUMBERED.test(plain) ? widening + line : undefined;
    }
    const mention = { file, line: Number(number) - 1, column: undefined };
    const written = squeezed(resolver.lineOf(mention));
    const isThere =
      squeezed(code).endsWith(written) && squeezed(code).length <= written.length + 1 && !/^ \+ /.test(code);
    const origin = isThere ? resolver.resolve(mention) : undefined;
    // A marker, new code, or a line of another document has no number under this heading.
    const shown = origin?.file === document ? String(origin.line + 1) : "";
    let count = 0;
    return line.replace(NUMBER_OR_COLOUR, (found) => {
      if (!/^\d/.test(found) || ++count > (second ? 2 : 1)) return found;
      return count === 1 ? shown.padStart(found.length + widening.length) : " ".repeat(found.length);
    });
  }
}
