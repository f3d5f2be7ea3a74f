// A project as it was: with the documents of a commit, or with any others.

import path from "node:path";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { failedReading, readDocument } from "../../tangle/program.js";
import { isDocument, isSearchedFor } from "../../tangle/syntaxes.js";
import { decode } from "../platform/decode.js";
import { UsageError } from "../platform/errors.js";
import { GitError, Repository } from "../platform/git.js";
import { isFile, isInside, relativePath } from "../platform/paths.js";
import { CONFIG_FILES, findRoot } from "../project/config.js";
import { isSkippedFolder, sorted } from "../project/discover.js";
import { documentTest, globTest } from "../project/globs.js";
import { readLitmapJson } from "../project/litmap-json.js";
import { type Listing, openProject, type Project } from "../project/project.js";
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

/** A git revision that the user has named. */
export interface Revision {
  readonly name: string;
  readonly repository: Repository;
  readonly commit: string;
  /** With the settings that it had then, too. */
  readonly project: Project;
}

/** The documents of a commit that its settings list. */
function listingAt(project: Project, repository: Repository, commit: string): Listing {
  const { root } = project;
  const all = repository.filesAt(commit, root);
  const config = path.join(root, "litmap.json");
  const [bytes] = repository.read([[commit, config]]);
  const document = bytes && decode(config, bytes).document;
  const own = document ? readLitmapJson(document) : { settings: {}, diagnostics: [] };
  const settings = { ...(project.settings.dialect && project.settings), ...own.settings };
  const inner = all.filter((file) => CONFIG_FILES.includes(path.basename(file))).map(path.dirname);
  const isFound = (file: string): boolean =>
    isSearchedFor(file) &&
    !relativePath(root, file).split("/").slice(0, -1).some(isSkippedFolder) &&
    !inner.some((folder) => folder !== root && isInside(folder, file));
  const tests = [settings.documents, settings.stages].flatMap((list) =>
    (list?.include ?? []).map(({ glob }) => {
      const [includes, excludes] = [documentTest(glob), globTest(list?.exclude ?? [])];
      const isKind = (file: string): boolean =>
        isFound(file) || (isDocument(file) && glob.includes(path.extname(file).slice(1)));
      return (file: string) =>
        isKind(file) && includes(relativePath(root, file)) && !excludes(relativePath(root, file));
    }),
  );
  const files = all.filter((file) => (settings.documents ? tests.some((test) => test(file)) : isFound(file)));
  return {
    settings,
    diagnostics: own.diagnostics,
    files: sorted(files, settings.dialect),
    chosen: undefined,
    examples: [],
  };
}

/** Throws a usage error if git does not know the revision. */
export function revisionOf(project: Project, name: string): Revision {
  const { root } = project;
  const repository = Repository.around(root);
  if (repository === undefined)
    throw new UsageError(`cannot compare with ${name}: the project is not in a git repository`);
  try {
    const [commit] = /^[^\n]+$/.test(name) ? repository.resolve([name]) : [];
    if (commit === undefined) throw new UsageError(`git has no commit named ${name}`);
    const listing = listingAt(project, repository, commit);
    const contents = repository.read(listing.files.map((file) => [commit, file]));
    const byFile = new Map(listing.files.map((file, index) => [file, contents[index] ?? Buffer.alloc(0)]));
    const read: Reader = (file, dialect) => {
      const { document, diagnostic } = decode(file, byFile.get(file) as Buffer);
      return document ? readDocument(document, dialect) : failedReading(diagnostic as Diagnostic);
    };
    return { name, repository, commit, project: openProject({ root, named: [] }, listing, read) };
  } catch (thrown) {
    throw thrown instanceof GitError ? new UsageError(thrown.message) : thrown;
  }
}
