import { Chunk, type ChunkStore } from "./chunk.js";
import type { Diagnostic } from "./diagnostic.js";
import type { Document, Place } from "./document.js";
import { lengthsOf, NameIndex } from "./name-index.js";
import { isConsoleTest, isTestName, type Part } from "./part.js";
import type { Parts } from "./parts.js";
import { NEWLINE, NO_CHUNK, Pieces } from "./pieces.js";
import { type Names, ReferenceScanner } from "./references.js";
import type { Dialect, Reading } from "./syntax.js";

export interface GraphOptions {
  /** The tool whose rules for names apply, if not ours. */
  readonly dialect?: "notangle" | Dialect;
  /** Documents see each other's chunks when this is the same for both. By default all do. */
  readonly namespaceOf?: ((document: Document) => string) | undefined;
  /** Names that mean a chunk of its own in each folder. */
  readonly perFolder?: { readonly names: ReadonlySet<string>; folderOf(document: Document): string };
  /** For one stage: the graph of all stages, and which of its parts are in use. Both graphs have the same ids. */
  readonly stage?: { readonly full: Graph; hasPart(number: number): boolean };
}

const NO_PART = -1;
const REFERENCED = 1;
const CLAIMS_FILE = 2;
const HAS_LINES = 4;
const IS_TEST = 8;
const IN_SEVERAL_DOCUMENTS = 16;
const HAS_PARTS = 32;

/** A namespace of its own for the tests of each reading. The others count up from 0. */
function testNamespace(reading: number): number {
  return -1 - reading;
}

/**
 * The chunks of some documents, with their references resolved. A chunk's id counts from 0 in order of first
 * definition. Steps that visit every chunk work with ids; all others ask for a `Chunk`.
 */
export class Graph implements ChunkStore {
  count = 0;
  readonly pieces: Pieces;
  /** Mid-line `<<name>>` in Markdown that names no chunk, and so stays code. */
  readonly doubtful: readonly Place[];
  /** Warnings for lines of Markdown code that look like headers. */
  readonly nearHeaders: readonly Diagnostic[];
  readonly #readings: readonly Reading[];
  readonly #options: GraphOptions;
  readonly #namespaces = new Map<string, number>();
  readonly #names: NameIndex;
  readonly #chunks = new Map<number, Chunk>();
  #nameLengths: Set<number> | undefined;
  /** By a part's number among those of all documents: its reading, its index there, and the next of its chunk. */
  readonly #readingOf: Int32Array;
  readonly #indexOf: Int32Array;
  readonly #nextPart: Int32Array;
  /** By a chunk's id. */
  readonly #firstPart: Int32Array;
  readonly #firstPiece: Int32Array;
  readonly #flags: Uint8Array;

  constructor(readings: readonly Reading[], options: GraphOptions) {
    const partCount = readings.reduce((sum, { parts }) => sum + parts.count, 0);
    this.#readings = readings;
    this.#options = options;
    this.pieces = new Pieces(readings.map((reading) => reading.document));
    this.#names = new NameIndex(partCount, (id) => this.nameOf(id), options.dialect !== "notangle");
    this.#readingOf = new Int32Array(partCount);
    this.#indexOf = new Int32Array(partCount);
    this.#nextPart = new Int32Array(partCount).fill(NO_PART);
    this.#firstPart = new Int32Array(partCount);
    this.#firstPiece = new Int32Array(partCount + 1);
    this.#flags = new Uint8Array(partCount);
    this.#joinParts(partCount);
    const scanners = readings.map((reading, index) => this.#scannerFor(reading, index));
    for (let id = 0; id < this.count; id++) this.#scanChunk(id, scanners);
    this.doubtful = scanners.flatMap((scanner) => scanner.doubtful);
    this.nearHeaders = scanners.flatMap((scanner) => scanner.nearHeaders);
  }

  chunk(id: number): Chunk {
    let chunk = this.#chunks.get(id);
    if (chunk === undefined) {
      const [parts, replaced] = [[], []] as [Part[], Part[]];
      for (const part of this.partNumbers(id)) {
        const list = this.#isInUse(part) ? parts : parts.length === 0 ? replaced : undefined;
        list?.push(this.#partsOf(part).at(this.#indexOf[part] as number));
      }
      chunk = new Chunk(this, id, parts, replaced);
      this.#chunks.set(id, chunk);
    }
    return chunk;
  }

  /** The numbers of a chunk's parts in all stages. Parts are counted from 0 through all the documents. */
  partNumbers(id: number): number[] {
    const numbers: number[] = [];
    for (let part = this.#firstPart[id] as number; part !== NO_PART; part = this.#nextPart[part] as number)
      numbers.push(part);
    return numbers;
  }

  /** The chunks whose ids pass a test. */
  select(test: (id: number) => boolean): Chunk[] {
    const found: Chunk[] = [];
    for (let id = 0; id < this.count; id++) if (this.#has(id, HAS_PARTS) && test(id)) found.push(this.chunk(id));
    return found;
  }

  /** The chunks that nothing refers to, or that name a file. */
  roots(): Chunk[] {
    return this.select((id) => !this.isReferenced(id) || this.#has(id, CLAIMS_FILE));
  }

  /** The tests and the set-up of every document. */
  tests(): Chunk[] {
    return this.select((id) => this.#has(id, IS_TEST));
  }

  /** The chunks that have parts in more than one document. */
  shared(): Chunk[] {
    return this.select((id) => this.#has(id, IN_SEVERAL_DOCUMENTS));
  }

  /** The chunks of this name, one at most for each namespace. */
  named(name: string): Chunk[] {
    if (this.#isTest(name)) return this.tests().filter((chunk) => chunk.name === name);
    const ids = Array.from(this.#namespaces.values(), (namespace) => this.#names.find(namespace, name));
    return ids.filter((id) => this.#has(id, HAS_PARTS)).map((id) => this.chunk(id));
  }

  /** The chunk that a name means in a document. */
  find(document: Document, name: string): Chunk | undefined {
    const id = this.#names.find(this.#namespaceOf(document, name), name);
    return this.#has(id, HAS_PARTS) ? this.chunk(id) : undefined;
  }

  /** Every chunk's name, whatever its namespace. */
  *names(): Generator<string> {
    for (let id = 0; id < this.count; id++) yield this.nameOf(id);
  }

  nameOf(id: number): string {
    const part = this.#firstPart[id] as number;
    return this.#partsOf(part).name(this.#indexOf[part] as number);
  }

  firstPiece(id: number): number {
    return this.#firstPiece[id] as number;
  }

  endPiece(id: number): number {
    return this.#firstPiece[id + 1] as number;
  }

  /** In any stage, so that a noweb chunk does not turn into a file while nothing refers to it. */
  isReferenced(id: number): boolean {
    return this.#options.stage?.full.isReferenced(id) ?? this.#has(id, REFERENCED);
  }

  hasLines(id: number): boolean {
    return this.#has(id, HAS_LINES);
  }

  #has(id: number, flag: number): boolean {
    return id !== NO_CHUNK && ((this.#flags[id] as number) & flag) !== 0;
  }

  #mark(id: number, flag: number): void {
    this.#flags[id] = (this.#flags[id] as number) | flag;
  }

  #isInUse(part: number): boolean {
    return this.#options.stage?.hasPart(part) ?? true;
  }

  #isTest(name: string): boolean {
    return isTestName(name) && this.#options.dialect !== "notangle";
  }

  #partsOf(part: number): Parts {
    return (this.#readings[this.#readingOf[part] as number] as Reading).parts;
  }

  #namespaceOf(document: Document, name?: string): number {
    const { namespaceOf, perFolder } = this.#options;
    const folder = name !== undefined && perFolder?.names.has(name) ? `\0${perFolder.folderOf(document)}` : "";
    const key = (namespaceOf?.(document) ?? "") + folder;
    if (!this.#namespaces.has(key)) this.#namespaces.set(key, this.#namespaces.size);
    return this.#namespaces.get(key) as number;
  }

  #joinParts(partCount: number): void {
    const lastPart = new Int32Array(partCount);
    let part = 0;
    for (const [reading, { document, parts }] of this.#readings.entries()) {
      const namespace = this.#namespaceOf(document);
      for (let index = 0; index < parts.count; index++, part++) {
        this.#readingOf[part] = reading;
        this.#indexOf[part] = index;
        const name = parts.name(index);
        const isTest = this.#isTest(name);
        const own = this.#options.perFolder ? this.#namespaceOf(document, name) : namespace;
        const id = this.#names.find(isTest ? testNamespace(reading) : own, name, this.count);
        if (isTest) this.#mark(id, IS_TEST);
        if (id === this.count) this.#firstPart[this.count++] = part;
        else this.#nextPart[lastPart[id] as number] = part;
        lastPart[id] = part;
        if (this.#readingOf[this.#firstPart[id] as number] !== reading) this.#mark(id, IN_SEVERAL_DOCUMENTS);
        if (parts.claimsFile(index)) this.#mark(id, CLAIMS_FILE);
        if (this.#isInUse(part)) this.#mark(id, HAS_PARTS | (parts.body(index) ? HAS_LINES : 0));
      }
    }
  }

  /** Entangled's `<<docs/a.md::name>>`. */
  #findQualified(name: string): number {
    const split = this.#options.dialect === "entangled" ? name.lastIndexOf("::") : -1;
    const namespace = split === -1 ? undefined : this.#namespaces.get(name.slice(0, split));
    return namespace === undefined ? NO_CHUNK : this.#names.find(namespace, name.slice(split + 2));
  }

  #scannerFor({ document, rules }: Reading, index: number): ReferenceScanner {
    const namespace = this.#namespaceOf(document);
    const names: Names = {
      find: (name) => {
        const id = this.#names.find(this.#options.perFolder ? this.#namespaceOf(document, name) : namespace, name);
        if (id !== NO_CHUNK) return id;
        return this.#isTest(name) ? this.#names.find(testNamespace(index), name) : this.#findQualified(name);
      },
      hasLength: (length) => {
        this.#nameLengths ??= new Set([...this.names()].flatMap(lengthsOf));
        return this.#nameLengths.has(length);
      },
      hasLines: (id) => this.hasLines(id),
      refer: (id) => this.#mark(id, REFERENCED),
    };
    return new ReferenceScanner(document, index, rules, names, this.pieces);
  }

  #scanChunk(id: number, scanners: readonly ReferenceScanner[]): void {
    let isFirstLine = true;
    for (let part = this.#firstPart[id] as number; part !== NO_PART; part = this.#nextPart[part] as number) {
      if (!this.#isInUse(part)) continue;
      const reading = this.#readingOf[part] as number;
      const isVerbatim = this.#has(id, IS_TEST) && isConsoleTest(this.#partsOf(part).at(this.#indexOf[part] as number));
      const scanner = isVerbatim
        ? this.#scannerFor({ ...(this.#readings[reading] as Reading), rules: "none" }, reading)
        : (scanners[reading] as ReferenceScanner);
      for (let run = this.#partsOf(part).body(this.#indexOf[part] as number); run !== undefined; run = run.next) {
        if (!isFirstLine) this.pieces.add(NEWLINE, 0, 0, 0);
        isFirstLine = false;
        scanner.scan(run);
      }
    }
    this.#firstPiece[id + 1] = this.pieces.count;
  }
}
