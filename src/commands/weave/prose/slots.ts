import type { Chunk } from "../../../../tangle/chunk.js";
import { quickHash } from "../../../platform/hash.js";
import type { Entry } from "../../../project/cross-references.js";
import type { Quotation } from "../../../workspace/examples/blocks.js";
import type { Meaning } from "../../../workspace/prose/mentions.js";

/** An admonition, a tab or the like. */
export interface Container {
  readonly type: "note" | "details" | "tab" | "tabs" | "definition";
  /** The author's word for it, such as `warning`. */
  readonly name: string;
  /** Of details: they start unfolded. Of a tab: it starts a new set. */
  readonly isMarked?: boolean;
  /** Its title is empty on purpose. */
  readonly isBare?: boolean;
}

/** A name in prose that means something in the code. */
export interface Named {
  readonly meaning: Meaning;
  readonly isMention: boolean;
}

/** What a prose parser must not see. `written` is the author's own text for it. */
export type Slot =
  | { readonly kind: "part"; readonly written: ""; readonly entry: Entry }
  | { readonly kind: "name"; readonly written: string; readonly chunk: Chunk }
  | { readonly kind: "code"; readonly written: string; readonly code: string; readonly named?: Named }
  | { readonly kind: "quotation"; readonly written: string; readonly quotation: Quotation }
  /** The line that opens a container or, without one, ends it. */
  | { readonly kind: "container"; readonly written: string; readonly container: Container | undefined }
  | { readonly kind: "text"; readonly written: string };

/** Tokens are made of private characters, which every parser takes for letters. */
export const TOKEN_START = "\ue000";
const TOKEN = /\ue000(\d+)\ue001/;

/** Names and quoted code as people read them. */
export function wordsOfPiece(piece: string | Slot): string {
  if (typeof piece === "string") return piece;
  return piece.kind === "code" ? piece.code : piece.kind === "name" ? piece.chunk.name : piece.written;
}

/** What tells a slot from another that is written alike. */
function detailOf(slot: Slot): string | undefined {
  if (slot.kind === "part") return slot.entry.anchor;
  if (slot.kind === "container") return JSON.stringify(slot.container);
  if (slot.kind === "quotation") return `${slot.quotation.source.value} ${slot.quotation.chunk.id}`;
  return slot.kind === "code" ? slot.named?.meaning.chain[0]?.source.module?.project.stage : "";
}

/** Stands tokens in for chunks and quoted code while prose is parsed, whatever its language. */
export class Slots {
  readonly #slots = new Map<number, Slot>();
  readonly #tokens = new Map<string, string>();

  /** The same text gives the same token, so that a link's label still finds its definition, and an edit elsewhere changes none. */
  add(slot: Slot): string {
    const key = `${slot.kind} ${detailOf(slot)} ${slot.written}`;
    const known = slot.kind === "part" ? undefined : this.#tokens.get(key);
    if (known) return known;
    let number = quickHash(key) % 1e9;
    while (this.#slots.has(number)) number++;
    const token = `${TOKEN_START}${number}\ue001`;
    this.#slots.set(number, slot);
    if (slot.kind !== "part") this.#tokens.set(key, token);
    return token;
  }

  /** The slot that a text starts with, and the rest of the text. */
  leading(text: string): [Slot, string] | undefined {
    const match = text.startsWith(TOKEN_START) ? TOKEN.exec(text) : null;
    const slot = match && this.#slots.get(Number(match[1]));
    return slot ? [slot, text.slice(match[0].length)] : undefined;
  }

  /** Text and slots by turns. */
  split(text: string): (string | Slot)[] {
    if (!text.includes(TOKEN_START)) return [text];
    const pieces = text
      .split(TOKEN)
      .map((piece, index) => (index % 2 === 0 ? piece : (this.#slots.get(Number(piece)) ?? "")));
    return pieces.filter((piece) => piece !== "");
  }

  restore(text: string): string {
    return this.split(text)
      .map((piece) => (typeof piece === "string" ? piece : piece.written))
      .join("");
  }
}
