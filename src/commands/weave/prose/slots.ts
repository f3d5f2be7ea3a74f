import type { Chunk } from "../../../../tangle/chunk.js";
import type { Entry } from "../references.js";

/** What a prose parser must not see. `written` is the author's own text for it. */
export type Slot =
  | { readonly kind: "part"; readonly written: ""; readonly entry: Entry }
  | { readonly kind: "name"; readonly written: string; readonly chunk: Chunk }
  | { readonly kind: "code"; readonly written: string; readonly code: string }
  | { readonly kind: "text"; readonly written: string };

/** Tokens are made of private characters, which every parser takes for letters. */
export const TOKEN_START = "\ue000";
const TOKEN = /\ue000(\d+)\ue001/;

/** Stands tokens in for chunks and quoted code while prose is parsed, whatever its language. */
export class Slots {
  readonly #slots: Slot[] = [];
  readonly #tokens = new Map<string, string>();

  /** The same text gives the same token, so that a link's label still finds its definition. */
  add(slot: Slot): string {
    const known = slot.kind === "part" ? undefined : this.#tokens.get(slot.kind + slot.written);
    const token = known ?? `${TOKEN_START}${this.#slots.push(slot) - 1}\ue001`;
    this.#tokens.set(slot.kind + slot.written, token);
    return token;
  }

  /** Text and slots by turns. */
  split(text: string): (string | Slot)[] {
    if (!text.includes(TOKEN_START)) return [text];
    const pieces = text
      .split(TOKEN)
      .map((piece, index) => (index % 2 === 0 ? piece : (this.#slots[Number(piece)] ?? "")));
    return pieces.filter((piece) => piece !== "");
  }

  restore(text: string): string {
    return this.split(text)
      .map((piece) => (typeof piece === "string" ? piece : piece.written))
      .join("");
  }
}
