import type { Item } from "../../../tangle/noweb/markup.js";
import { Uses } from "../../../tangle/uses.js";
import { hashOf } from "../../platform/hash.js";
import { append } from "../../platform/lists.js";

/** One definition of a chunk. */
export interface LabelledPart {
  readonly name: string;
  readonly label: string;
  /** Among its chunk's parts, from 0. */
  readonly index: number;
  /** Identifiers. */
  readonly defined: Set<string>;
  readonly used: Set<string>;
}

/** An identifier is used only where it does not run on into more characters of the kind that it starts or ends in. */
const TOKEN = /[\w'@#]+|[-!%^&*+:=|~<>./?`]+|./gs;

/** The labels of noweave's pipeline, whose chunks are known only by name, since a filter may have changed them. */
export class Labels {
  /** In the order of the pipeline's `@defn` lines. */
  readonly parts: LabelledPart[] = [];
  readonly uses = new Uses<string, LabelledPart>();
  /** The first part that defines each identifier. */
  readonly homeOf = new Map<string, LabelledPart>();
  readonly #byFirstToken = new Map<string, string[]>();

  constructor(items: readonly Item[]) {
    let file = "";
    let part: LabelledPart | undefined;
    const code: [LabelledPart, string][] = [];
    for (const [keyword, value = ""] of items) {
      if (keyword === "file") file = value;
      else if (keyword === "end") part = undefined;
      else if (keyword === "defn") part = this.#define(file, value);
      else if (part && keyword === "text") code.push([part, value]);
      else if (part && keyword === "use") this.uses.addUse(value, part);
      else if (part && keyword === "index") this.#index(part, value);
    }
    for (const name of this.homeOf.keys()) append(this.#byFirstToken, name.match(TOKEN)?.[0] ?? "", name);
    for (const [user, text] of code) for (const { name } of this.identifiersIn(text)) user.used.add(name);
  }

  /** Each use of an identifier, by its start. Uses may overlap. */
  identifiersIn(text: string): { name: string; start: number }[] {
    if (this.homeOf.size === 0) return [];
    const tokens = [...text.matchAll(TOKEN)];
    const ends = new Set(tokens.map(({ 0: token, index }) => index + token.length));
    return tokens.flatMap(({ 0: token, index: start }) =>
      (this.#byFirstToken.get(token) ?? [])
        .filter((name) => text.startsWith(name, start) && ends.has(start + name.length))
        .map((name) => ({ name, start })),
    );
  }

  /** Labels hold the file's name, since files that were woven apart may meet in one LaTeX document. */
  #define(file: string, name: string): LabelledPart {
    const index = this.uses.partsOf(name).length;
    const label = `NW${hashOf(file, "\0", name).slice(0, 12)}-${index + 1}`;
    const part = { name, label, index, defined: new Set<string>(), used: new Set<string>() };
    this.parts.push(part);
    this.uses.addPart(name, part);
    return part;
  }

  #index(part: LabelledPart, value: string): void {
    const [, kind, name] = /^(use|defn|localdefn) (.+)$/s.exec(value) ?? [];
    if (name === undefined) return;
    (kind === "use" ? part.used : part.defined).add(name);
    if (kind !== "use" && !this.homeOf.has(name)) this.homeOf.set(name, part);
  }
}
