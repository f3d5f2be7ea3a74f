/** Which parts define each chunk, and which use it. A chunk may be known by its name or as an object. */
export class Uses<Chunk, Part> {
  readonly #mentions = new Map<Chunk, { part: Part; isUse: boolean }[]>();
  readonly #parts = new Map<Chunk, Part[]>();
  readonly #users = new Map<Chunk, Part[]>();

  addPart(chunk: Chunk, part: Part): void {
    this.#add(this.#parts, chunk, part);
  }

  /** A part that refers to a chunk several times is listed once. */
  addUse(chunk: Chunk, part: Part): void {
    if (this.usersOf(chunk).at(-1) !== part) this.#add(this.#users, chunk, part);
  }

  partsOf(chunk: Chunk): readonly Part[] {
    return this.#parts.get(chunk) ?? [];
  }

  usersOf(chunk: Chunk): readonly Part[] {
    return this.#users.get(chunk) ?? [];
  }

  /** For each chunk, the parts that define or use it, in the order in which they were added. */
  get mentions(): ReadonlyMap<Chunk, readonly { readonly part: Part; readonly isUse: boolean }[]> {
    return this.#mentions;
  }

  #add(lists: Map<Chunk, Part[]>, chunk: Chunk, part: Part): void {
    const mention = { part, isUse: lists === this.#users };
    if (!lists.get(chunk)?.push(part)) lists.set(chunk, [part]);
    if (!this.#mentions.get(chunk)?.push(mention)) this.#mentions.set(chunk, [mention]);
  }
}
