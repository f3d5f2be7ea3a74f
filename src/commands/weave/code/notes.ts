import type { Document } from "../../../../tangle/document.js";
import { hashOf } from "../../../platform/hash.js";
import { memoized } from "../../../platform/lists.js";
import { type Entry, slugOf } from "../../../project/cross-references.js";
import type { Html } from "../html.js";
import type { Link } from "../site.js";

export interface Definition {
  readonly name: string;
  readonly link: Link;
  /** Undefined for one in a plain file. */
  readonly entry: Entry | undefined;
  /** What it is, such as "function". Only one that has this is in the index. */
  kind: string | undefined;
  /** The other parts that use it, perhaps more than once each. */
  users: Entry[] | undefined;
}

export function addUser(definition: Definition, user: Entry): void {
  if (user === definition.entry || user === definition.users?.at(-1)) return;
  if (definition.users) definition.users.push(user);
  else definition.users = [user];
}

/** A name in code. */
export interface Name {
  readonly length: number;
  /** A key of `Notes.hovers`. */
  readonly hover?: string | undefined;
  readonly definition?: Definition | undefined;
  /** It stands where it is defined. */
  readonly isDefining: boolean;
}

/** All that is known of the documents' code, by its place in them. Of a chunk that is used twice, the first use speaks. */
export class Notes {
  /** Keys are made from the content, so a page of an earlier weave never shows a wrong one. */
  readonly hovers = new Map<string, Html>();
  readonly definitions: Definition[] = [];
  /** The kind of token at each offset. */
  readonly kindsIn = memoized(({ text }: Document) => new Uint8Array(text.length));
  /** By the offset of their start. */
  readonly namesIn = memoized((_: Document) => new Map<number, Name>());
  readonly #anchorsOn = memoized((_: string) => new Map<string, number>());

  addHover(content: Html): string {
    const key = hashOf(content.markup).slice(0, 10);
    this.hovers.set(key, content);
    return key;
  }

  /** An anchor for a name that no other definition on the page has. */
  anchorFor(page: string, name: string): string {
    const stem = `def-${slugOf(name)}`;
    const count = (this.#anchorsOn(page).get(stem) ?? 0) + 1;
    this.#anchorsOn(page).set(stem, count);
    return count === 1 ? stem : `${stem}--${count}`;
  }
}
