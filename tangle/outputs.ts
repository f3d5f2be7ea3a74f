import type { Chunk } from "./chunk.js";
import { error } from "./diagnostic.js";
import type { Document, Place } from "./document.js";
import { DEFAULT_ROOT, type FileClaim } from "./part.js";
import type { ChunkError } from "./survey.js";

/** A chunk that is written to a file. */
export interface Output {
  /** Relative, normalised, with forward slashes. */
  readonly path: string;
  readonly chunk: Chunk;
  readonly place: Place;
  readonly mode: number | undefined;
}

/** Folders that no output may be in. */
const RESERVED = /^\.(?:git|litmap)$/i;

/** The reserved folder that a relative path with forward slashes is in, if any. */
export function reservedFolder(path: string): string | undefined {
  return path.split("/").find((segment) => RESERVED.test(segment));
}

/** Paths that some file systems take for the same have the same key. */
export function pathKey(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

/** Takes a backslash for a slash, so that a document means the same on every system. */
function normalise(claimed: string, base: string): { path: string } | { refusal: string } {
  if (/\p{Cc}/u.test(claimed)) return { refusal: "has a control character in its name" };
  if (/^(?:[\\/]|[a-z]:)/i.test(claimed))
    return { refusal: "is an absolute path; use a path relative to the project root" };
  if (/^(?:~|\$HOME|\$\{HOME\})[\\/]/.test(claimed))
    return { refusal: "is in a home folder; use a path relative to the project root" };
  if (/(?:^|[\\/])\.{0,2}$/.test(claimed)) return { refusal: "names a folder, not a file" };
  const segments: string[] = [];
  for (const segment of `${base}/${claimed}`.split(/[\\/]/)) {
    if (segment === "..") {
      if (segments.pop() === undefined) return { refusal: "is outside the project root" };
    } else if (segment !== "" && segment !== ".") {
      segments.push(segment);
    }
  }
  const path = segments.join("/");
  const reserved = reservedFolder(path);
  return reserved ? { refusal: `is in ${reserved}` } : { path };
}

/** Whether an empty block has replaced all of a chunk. If it was a file, that removes the file. */
function isRemoved({ parts, replaced }: Chunk): boolean {
  return replaced.length > 0 && parts.every(({ body }) => body === undefined);
}

/** A replacement changes a file's code, and need not repeat its name. */
function claimsOf(chunk: Chunk): FileClaim[] {
  if (isRemoved(chunk)) return [];
  const own = chunk.parts.flatMap((part) => part.file ?? []);
  const claims = own.length > 0 ? own : chunk.replaced.flatMap((part) => part.file ?? []).slice(-1);
  const header = [...chunk.parts, ...chunk.replaced].find((part) => part.hasNowebHeader);
  const { name } = chunk;
  if (claims.length > 0 || !header || chunk.isReferenced || name === DEFAULT_ROOT || !/^\S+$/.test(name)) return claims;
  // In noweb a final star asks for line directives, and is not part of the file's name. Nor are the
  // brackets that set a name in the code font.
  const path = name.replace(/\*$/, "").replace(/^\[\[((?:(?!\]\]).)+)\]\]$/, "$1");
  return [{ document: header.document, start: header.start, end: header.end, path }];
}

/** The folder, from the root and with forward slashes, that the paths in a document start from. */
export type BaseOf = (document: Document) => string;

/** The names that documents in different folders give to a file each, such as `index.ts`. These are different chunks. */
export function namesPerFolder(roots: readonly Chunk[], baseOf: BaseOf): Set<string> {
  const isInSeveral = (chunk: Chunk): boolean => {
    const isNamedFile = chunk.parts.every(({ file }) => !file) && claimsOf(chunk).length > 0;
    const claims = isNamedFile ? chunk.parts : chunk.parts.filter(({ file }) => file);
    const paths = new Set(claims.map(({ file }) => file?.path));
    return new Set(claims.map(({ file, document }) => `${baseOf(document)}\0${file?.path}`)).size > paths.size;
  };
  return new Set(roots.filter(isInSeveral).map(({ name }) => name));
}

/** The files that chunks claim. `claims` also has those that clash, and `claimants` the chunks whose path is refused. */
export function findOutputs(
  roots: readonly Chunk[],
  baseOf?: BaseOf,
): { outputs: Output[]; claims: Output[]; claimants: Chunk[]; chunkErrors: ChunkError[] } {
  const outputs = new Map<string, Output>();
  const all: Output[] = [];
  const claimants: Chunk[] = [];
  const chunkErrors: ChunkError[] = [];

  function clash(output: Output, other: Output, message: string): void {
    const diagnostic = error(message, output.place, {
      notes: [{ message: `${other.path} is defined here`, place: other.place }],
      fix: "give one of them a different file name",
    });
    chunkErrors.push({ chunk: output.chunk, diagnostic }, { chunk: other.chunk, diagnostic });
  }

  for (const chunk of roots) {
    const claims = claimsOf(chunk);
    if (claims.length > 0) claimants.push(chunk);
    const mode = [...chunk.parts, ...chunk.replaced.toReversed()].find((part) => part.mode !== undefined)?.mode;
    for (const claim of claims) {
      const result = normalise(claim.path, baseOf?.(claim.document) ?? "");
      if ("refusal" in result) {
        chunkErrors.push({ chunk, diagnostic: error(`output "${claim.path}" ${result.refusal}`, claim) });
        continue;
      }
      const output = { path: result.path, chunk, place: claim, mode };
      all.push(output);
      const other = outputs.get(pathKey(output.path));
      if (other === undefined) outputs.set(pathKey(output.path), output);
      else if (other.path.normalize() !== output.path.normalize())
        clash(output, other, `output ${output.path} differs from ${other.path} only in letter case`);
      else if (other.chunk !== chunk) clash(output, other, `output ${output.path} is defined by two chunks`);
    }
  }
  for (const [key, output] of outputs) {
    for (let slash = key.indexOf("/"); slash !== -1; slash = key.indexOf("/", slash + 1)) {
      const other = outputs.get(key.slice(0, slash));
      if (other)
        clash(
          output,
          other,
          `output ${output.path} needs ${other.path} to be a folder, but that is also a generated file`,
        );
    }
  }
  return { outputs: [...outputs.values()], claims: all, claimants, chunkErrors };
}
