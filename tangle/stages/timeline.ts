// When each part is in the program, and when it is used. It is worked out once, on the graph of all stages.

import type { Chunk } from "../chunk.js";
import { type Diagnostic, error } from "../diagnostic.js";
import { firstIndex } from "../diff/sequences.js";
import type { Document, Place } from "../document.js";
import type { Graph } from "../graph.js";
import { type BaseOf, findOutputs } from "../outputs.js";
import { DEFAULT_ROOT, endOf, isTestName, type Part, TEST_PREFIX } from "../part.js";
import { NO_CHUNK } from "../pieces.js";
import { nearest } from "../spelling.js";
import type { Stage } from "./stages.js";

/** The stages that have a part, by their indexes: from `from`, and before `to`. */
export interface Lifetime {
  readonly part: Part;
  readonly chunk: Chunk;
  readonly from: number;
  readonly to: number;
}

/** A reference, and the part that holds it. */
interface Edge {
  readonly target: number;
  readonly holder: Lifetime;
}

/** A set of stages has a bit for each. */
function stageSet(from: number, to: number): bigint {
  return (1n << BigInt(to)) - (1n << BigInt(from));
}

export class Timeline {
  readonly diagnostics: Diagnostic[] = [];
  /** The stages that may have an error of their own. Only those need to be linked to find all errors. */
  readonly doubtfulStages: readonly Stage[];
  readonly #graph: Graph;
  readonly #stages: readonly Stage[];
  readonly #stagesIn = new Map<Document, Stage[]>();
  /** By a part's number. */
  readonly #lifetimes: Lifetime[] = [];
  readonly #lifetimesIn = new Map<Document, Lifetime[]>();
  /** By a chunk's id: its references, and the stages at which an output or a test reaches it. */
  readonly #edges: Edge[][] = [];
  readonly #used: bigint[] = [];

  constructor(graph: Graph, stages: readonly Stage[], baseOf: BaseOf | undefined) {
    this.#graph = graph;
    this.#stages = stages;
    for (const stage of stages)
      if (!this.#stagesIn.get(stage.document)?.push(stage)) this.#stagesIn.set(stage.document, [stage]);
    for (let id = 0; id < graph.count; id++) this.#addChunk(graph.chunk(id));
    for (const one of this.#lifetimes)
      if (!this.#lifetimesIn.get(one.part.document)?.push(one)) this.#lifetimesIn.set(one.part.document, [one]);
    const { claimants, chunkErrors } = findOutputs(graph.roots(), baseOf);
    this.#markUsed([...claimants, ...graph.named(DEFAULT_ROOT), ...graph.tests()]);
    const holders = this.#edges.flat().flatMap(({ target, holder }) => (target === NO_CHUNK ? holder : []));
    const homes = new Set(holders.map((holder) => this.#homeOf(holder)));
    this.doubtfulStages = chunkErrors.length > 0 || this.#hasCycle() ? stages : stages.filter((one) => homes.has(one));
  }

  hasPart(number: number, { index }: Stage): boolean {
    const { from, to } = this.#lifetimes[number] as Lifetime;
    return from <= index && index < to;
  }

  /** Whether any stage has the chunk and uses it. */
  isUsed(id: number): boolean {
    return this.#graph.partNumbers(id).some((number) => this.#usesOf(this.#lifetimes[number] as Lifetime) !== 0n);
  }

  /** That of the part whose header or code has an offset. */
  lifetimeAt(document: Document, offset: number): Lifetime | undefined {
    const all = this.#lifetimesIn.get(document) ?? [];
    const found = all[firstIndex(all.length, (at) => endOf((all[at] as Lifetime).part) >= offset)];
    return found && found.part.start <= offset ? found : undefined;
  }

  /** The stage in which a place is seen. For a part that its own stage does not use yet, it is the first that does. */
  stageAt(document: Document, offset: number): Stage {
    const lifetime = this.lifetimeAt(document, offset);
    return lifetime ? this.#homeOf(lifetime) : this.#stageOfText(document, offset);
  }

  /** A document without stages is seen in the last. Text before a marker is seen in the stage that precedes it. */
  #stageOfText(document: Document, offset: number): Stage {
    const own = this.#stagesIn.get(document);
    if (own === undefined) return this.#stages.at(-1) as Stage;
    const first = own[0] as Stage;
    return own.findLast(({ start }) => start <= offset) ?? this.#stages[first.index - 1] ?? first;
  }

  #usesOf({ chunk, from, to }: Lifetime): bigint {
    return (this.#used[chunk.id] ?? 0n) & stageSet(from, to);
  }

  #homeOf(lifetime: Lifetime): Stage {
    const { part, from, to } = lifetime;
    const uses = this.#usesOf(lifetime);
    const highest = (set: bigint): number => set.toString(2).length - 1;
    const isStaged = this.#stagesIn.has(part.document);
    const unused = isStaged ? from : Math.max(from, to - 1);
    return this.#stages[uses === 0n ? unused : highest(isStaged ? uses & -uses : uses)] as Stage;
  }

  /** A test belongs to its own stage alone, so a later stage may have another test of the same name. */
  #addChunk(chunk: Chunk): void {
    const lifetimes: Lifetime[] = [];
    let end = this.#stages.length;
    for (const part of chunk.parts.toReversed()) {
      const isStaged = this.#stagesIn.has(part.document);
      const from = isStaged || isTestName(part.name) ? this.#stageOfText(part.document, part.start).index : 0;
      lifetimes.push({ part, chunk, from, to: part.name.startsWith(TEST_PREFIX) ? Math.min(end, from + 1) : end });
      if (!isStaged || part.replaces === undefined) continue;
      end = from;
      if (part === chunk.header) this.diagnostics.push(this.#nothingToReplace(part, part.replaces));
    }
    lifetimes.reverse();
    for (const [index, number] of this.#graph.partNumbers(chunk.id).entries())
      this.#lifetimes[number] = lifetimes[index] as Lifetime;
    this.#edges.push(this.#edgesOf(chunk.id, lifetimes));
  }

  #edgesOf(id: number, lifetimes: readonly Lifetime[]): Edge[] {
    const { pieces } = this.#graph;
    const edges: Edge[] = [];
    let at = 0;
    for (let piece = this.#graph.firstPiece(id); piece < this.#graph.endPiece(id); piece++) {
      if (!pieces.isReference(piece)) continue;
      const holds = ({ part }: Lifetime): boolean =>
        part.document === pieces.document(piece) && pieces.start(piece) < endOf(part);
      while (!holds(lifetimes[at] as Lifetime)) at++;
      edges.push({ target: pieces.target(piece), holder: lifetimes[at] as Lifetime });
    }
    return edges;
  }

  #markUsed(roots: readonly Chunk[]): void {
    for (const { id, parts } of roots) {
      const claim = parts.find(({ file }) => file);
      const from = claim ? (this.lifetimeAt(claim.document, claim.start) as Lifetime).from : 0;
      this.#used[id] = stageSet(from, this.#stages.length);
    }
    // A set's iterator also visits what is added to it meanwhile.
    const changed = new Set(roots.map(({ id }) => id));
    for (const id of changed) {
      changed.delete(id);
      for (const { target, holder } of this.#edges[id] ?? []) {
        const [before, more] = [this.#used[target] ?? 0n, this.#usesOf(holder)];
        if (target === NO_CHUNK || (before | more) === before) continue;
        this.#used[target] = before | more;
        changed.add(target);
      }
    }
  }

  /** Among the parts of all stages. Without one, no stage has a cycle. */
  #hasCycle(): boolean {
    const referrers = new Int32Array(this.#graph.count);
    for (const { target } of this.#edges.flat()) if (target !== NO_CHUNK) (referrers[target] as number)++;
    const free = [...referrers.keys()].filter((id) => referrers[id] === 0);
    for (const id of free)
      for (const { target } of this.#edges[id] ?? [])
        if (target !== NO_CHUNK && --(referrers[target] as number) === 0) free.push(target);
    return free.length < referrers.length;
  }

  #nothingToReplace(part: Part, attribute: Place): Diagnostic {
    const graph = this.#graph;
    const id = graph.named(part.name).find(({ header }) => header === part)?.id ?? 0;
    const earlier = graph.select((other) => other < id);
    const owner = part.file && earlier.find(({ parts }) => parts.some(({ file }) => file?.path === part.file?.path));
    const names = earlier.map(({ name }) => name).filter((name) => name !== part.name);
    const near = owner?.name ?? nearest(part.name, names, Math.min(3, Math.ceil(part.name.length / 4)));
    const meant = earlier.find(({ name }) => name === near);
    return error(`there is nothing to replace, because no earlier block defines <<${part.name}>>`, attribute, {
      suggestion: meant && { name: meant.name, place: meant.header },
      fix: meant ? undefined : 'remove "replace" if this is a new chunk, or check the order of the stages',
    });
  }
}
