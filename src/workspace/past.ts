// A project as it was: with the documents of a commit, or with any others.

import path from "node:path";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { failedReading, readDocument } from "../../tangle/program.js";
import { isSearchedFor } from "../../tangle/syntaxes.js";
import { decode } from "../platform/decode.js";
import type { Repository } from "../platform/git.js";
import { isFile, relativePath } from "../platform/paths.js";
import { findRoot } from "../project/config.js";
import { isSkippedFolder, sorted } from "../project/discover.js";
import { openProject, type Project } from "../project/project.js";
import type { Reader } from "../project/readings.js";

/** Whether a file that the project does not have may have been one of its documents. */
function mayHaveBeenListed({ root, named, settings }: Project, file: string): boolean {
  const isSearched = (named.length === 0 || settings.documents !== undefined) && isSearchedFor(file);
  const folders = relativePath(root, file).split("/").slice(0, -1);
  const owner = (): string => findRoot(path.dirname(file)) ?? root;
  return isSearched && !folders.some(isSkippedFolder) && !isFile(file) && owner() === root;
}

/**
 * A project with today's settings and earlier documents, which are given by their paths. Those that it does not have
 * today count only if they have been deleted. If no document with chunks differs, the result is the project itself.
 */
export function withPastDocuments(project: Project, past: ReadonlyMap<string, Buffer>): Project {
  const { listing, program, settings } = project;
  const today = new Map(program.readings.map((reading) => [reading.document.path, reading]));
  const kept = listing.files.filter((file) => past.has(file));
  const deleted = [...past.keys()].filter((file) => !today.has(file) && mayHaveBeenListed(project, file));
  const files = deleted.length > 0 ? sorted([...kept, ...deleted], settings.dialect) : kept;
  const readings = new Map(
    files.map((file) => {
      const [{ document, diagnostic }, now] = [decode(file, past.get(file) as Buffer), today.get(file)];
      if (document === undefined) return [file, failedReading(diagnostic as Diagnostic)];
      return [file, now?.document.text === document.text ? now : readDocument(document, settings.dialect)];
    }),
  );
  const isSame = [...today.values(), ...readings.values()].every(
    ({ document, parts }) => parts.count === 0 || today.get(document.path) === readings.get(document.path),
  );
  const read: Reader = (file) => readings.get(file) as ReturnType<Reader>;
  return isSame ? project : openProject(project, { ...listing, files }, read);
}

/** The project with its documents as they are in a commit, or in the index. */
export function projectAtCommit(project: Project, repository: Repository, commit: string): Project {
  const { root, listing } = project;
  const listed = new Set(listing.files);
  const others = repository.filesAt(commit, root).filter((file) => !listed.has(file));
  const files = [...listed, ...others.filter((file) => mayHaveBeenListed(project, file))];
  const contents = repository.read(files.map((file) => [commit, file]));
  return withPastDocuments(
    project,
    new Map(contents.flatMap((bytes, index) => (bytes ? [[files[index] as string, bytes] as const] : []))),
  );
}
