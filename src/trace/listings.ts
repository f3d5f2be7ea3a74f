// Reports that name a file once, on a line of its own, and list positions under it, as ESLint's does.

import { asBytes, asText } from "../platform/bytes.js";
import { COLOUR, spelledLike } from "./positions.js";
import type { Resolver } from "./resolver.js";

const HEADING = new RegExp(`^(${COLOUR})([^\\s\\x1b][^\\x1b\\r]{0,1023})(${COLOUR}\\r?)$`);
const ENTRY = new RegExp(`^(\\s+${COLOUR})(\\d{1,9}):(\\d{1,9})(${COLOUR})( +)(?=\\S)`);

interface Listing {
  readonly file: string;
  readonly name: string;
  headingFor(name: string): string;
  /** The file of the last heading that was passed on. */
  shown?: string;
}

export class Listings {
  #listing: Listing | undefined;

  /** A heading is held back until its first entry shows which document to name. */
  get isHolding(): boolean {
    return this.#listing !== undefined && this.#listing.shown === undefined;
  }

  /** The heading that was held back, as it was. */
  release(): string {
    const listing = this.#listing;
    if (listing === undefined || !this.isHolding) return "";
    listing.shown = listing.file;
    return listing.headingFor(listing.name);
  }

  /** What goes out for now, and the rest of the line if other positions may be in it. */
  take(line: string, resolver: Resolver): { head: string; rest: string | undefined } {
    const listing = this.#listing;
    const entry = listing && ENTRY.exec(line);
    if (listing && entry) return { head: this.#entry(listing, entry, resolver), rest: line.slice(entry[0].length) };
    const head = this.release();
    const [, before, name, after] = HEADING.exec(line) ?? [];
    const file = name === undefined ? undefined : resolver.fileOf(asText(name));
    if (file !== undefined || !/\S/.test(line)) this.#listing = undefined;
    if (file === undefined || !resolver.isGenerated(file)) return { head, rest: line };
    this.#listing = {
      file,
      name: asText(name as string),
      headingFor: (shown) => `${before}${asBytes(shown)}${after}\n`,
    };
    return { head, rest: undefined };
  }

  /** One file's entries may be in several documents, so a heading goes wherever the document changes. */
  #entry(
    listing: Listing,
    [whole, lead, row, column, colours, spaces = ""]: RegExpExecArray,
    resolver: Resolver,
  ): string {
    const { file, name, shown } = listing;
    const origin =
      Number(row) > 0 ? resolver.resolve({ file, line: Number(row) - 1, column: Number(column) - 1 }) : undefined;
    listing.shown = origin?.file ?? file;
    const heading = listing.headingFor(origin ? spelledLike(name, origin.file) : name);
    const head = shown === listing.shown ? "" : `${shown === undefined ? "" : "\n"}${heading}`;
    if (origin === undefined) return head + whole;
    const position = `${origin.line + 1}:${origin.column + 1}`;
    const room = Math.max(Math.min(2, spaces.length), spaces.length + `${row}:${column}`.length - position.length);
    return `${head}${lead}${position}${colours}${" ".repeat(room)}`;
  }
}
