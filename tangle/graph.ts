import type { Document } from "./document.js";
import type { Chunk, Part, Reading, Reference } from "./model.js";
import { type Names, NEWLINE, ReferenceScanner } from "./references.js";

export interface GraphOptions {
  /** Rules for references that replace a format's own: notangle's for noweb, Entangled's for Markdown. */
  readonly dialect?: "notangle" | "entangled" | undefined;
  /** Documents see each other's chunks when this is the same for both. By default all do. */
  readonly namespaceOf?: ((document: Document) => string) | undefined;
}

/** The chunks of some documents, with their references resolved. */
export interface Graph {
  /** In order of first definition. */
  readonly chunks: readonly Chunk[];
  /** Mid-line `<<name>>` in Markdown that names no chunk, and so stays code. */
  readonly doubtful: readonly Reference[];
  /** The chunks that a document can refer to, by name. */
  visibleFrom(document: Document): ReadonlyMap<string, Chunk>;
}

/** Joins parts into chunks, and finds the references between them. */
export function buildGraph(readings: readonly Reading[], { dialect, namespaceOf }: GraphOptions): Graph {
  const chunks: Chunk[] = [];
  const namespaces = new Map<string, Map<string, Chunk>>();
  let lengths: Set<number> | undefined;

  function visibleFrom(document: Document): Map<string, Chunk> {
    const key = namespaceOf?.(document) ?? "";
    const namespace = namespaces.get(key) ?? new Map<string, Chunk>();
    namespaces.set(key, namespace);
    return namespace;
  }

  function define(namespace: Map<string, Chunk>, part: Part): Chunk {
    let chunk = namespace.get(part.name);
    if (chunk) {
      chunk.parts.push(part);
    } else {
      chunk = { id: chunks.length, name: part.name, parts: [part], pieces: [], isReferenced: false };
      chunks.push(chunk);
      namespace.set(part.name, chunk);
    }
    return chunk;
  }

  /** Entangled's `<<docs/a.md::name>>`. */
  function findQualified(name: string): Chunk | undefined {
    const split = dialect === "entangled" ? name.lastIndexOf("::") : -1;
    return split === -1 ? undefined : namespaces.get(name.slice(0, split))?.get(name.slice(split + 2));
  }

  function namesFor(document: Document): Names {
    const namespace = visibleFrom(document);
    return {
      find: (name) => namespace.get(name) ?? findQualified(name),
      hasLength(length) {
        lengths ??= new Set(chunks.map((chunk) => chunk.name.length));
        return lengths.has(length);
      },
    };
  }

  const owners = readings.map(({ document, parts }) => {
    const namespace = visibleFrom(document);
    return parts.map((part) => define(namespace, part));
  });
  const hasLines = new Uint8Array(chunks.length);
  const doubtful = readings.flatMap(({ document, format, parts }, index) => {
    const syntax = dialect === undefined || (dialect === "entangled" && format === "noweb") ? format : dialect;
    const scanner = new ReferenceScanner(document, syntax, namesFor(document));
    owners[index]?.forEach((chunk, partIndex) => {
      for (const run of (parts[partIndex] as Part).body) {
        if (hasLines[chunk.id]) chunk.pieces.push(NEWLINE);
        hasLines[chunk.id] = 1;
        scanner.scan(run, chunk.pieces);
      }
    });
    return scanner.doubtful;
  });
  return { chunks, doubtful, visibleFrom };
}

/** The given chunks and all that they refer to, at any depth. */
export function reachedFrom(roots: Iterable<Chunk>): Set<Chunk> {
  const reached = new Set(roots);
  for (const chunk of reached) {
    for (const piece of chunk.pieces) if (piece.kind === "reference" && piece.target) reached.add(piece.target);
  }
  return reached;
}
