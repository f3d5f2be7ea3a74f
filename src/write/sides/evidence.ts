// Gathers the evidence of which side changed, from litmap's own state, from the file's map and from git.

import { findConflictMarker } from "../../../tangle/conflict-markers.js";
import type { Output } from "../../../tangle/outputs.js";
import { render } from "../../maps/render.js";
import { GitError, INDEX, Repository } from "../../platform/git.js";
import { hashOf } from "../../platform/hash.js";
import { lazy } from "../../platform/lists.js";
import { relativePath, statOf } from "../../platform/paths.js";
import type { Project } from "../../project/project.js";
import { withPastDocuments } from "../../workspace/past.js";
import { readCopy, readDocumentCopies } from "../copies.js";
import { type Existing, examine, examineCode, likeness, plainCode, withoutBlanks } from "../ownership.js";
import { type OutputRecord, type Records, readBackup } from "../state.js";
import { type Evidence, type Finding, type Version, whichSideChanged } from "./decide.js";
import { type Committed, History, type Tangled, tangledIn } from "./history.js";

/** A version of an output, with the documents that gave it if they are known. */
export type Base = Version & Partial<Pick<Tangled, "project" | "chunk">>;

/** An output's file, and how it compares with the documents. */
export interface Comparison {
  readonly output: Output;
  readonly file: string;
  readonly bytes: Buffer;
  readonly existing: Existing;
  /** What the documents give now, without markers. */
  readonly bare: string;
  /** The file's code, without what litmap or Entangled added to it. */
  plain(): string;
  readonly finding: Finding<Base>;
  /** Why git could not be asked. */
  readonly gitFailure?: string;
}

type Subject = Omit<Comparison, "finding">;
type FromGit = Pick<Evidence<Base>, "checkedOut" | "earlier" | "merges">;

function hasHash({ chunk }: Pick<Tangled, "chunk">, file: string, hash: string): boolean {
  return [true, false].some((markers) => hashOf(render(chunk, file, markers).bytes()) === hash);
}

/** Compares the outputs of one project with their files. It starts git only for a file that git may have changed. */
export class Sides {
  readonly #project: Project;
  readonly #records: Records;
  readonly #isFresh: boolean;
  readonly history = lazy(() => {
    const repository = Repository.around(this.#project.root);
    return repository && new History(this.#project, repository);
  });
  readonly #backup = lazy(() => {
    const repository = this.history()?.repository;
    return repository && readBackup(this.#project.root, repository);
  });
  readonly #lastTangled = lazy(() => withPastDocuments(this.#project, readDocumentCopies(this.#project.root)));

  /** `isFresh` says that this very command wrote the files, so that no older version can have come back unnoticed. */
  constructor(project: Project, records: Records, isFresh = false) {
    this.#project = project;
    this.#records = records;
    this.#isFresh = isFresh;
  }

  compare(output: Output, file: string, bytes: Buffer, bare: string): Comparison {
    const key = relativePath(this.#project.root, file);
    const stored = this.#records.stored.get(key);
    const record = stored ?? this.#backup()?.get(key);
    const existing = examine(file, bytes, record);
    const plainFile = lazy(() => plainCode(file, existing.code, bare));
    const subject = { output, file, bytes, existing, bare, plain: () => plainFile().text.replace(/(?<=[^\n])$/, "\n") };
    const time = statOf(file)?.mtimeMs;
    const isUntouched = record?.times?.some((one, at) => one === time && record.hashes[at] === existing.hash);
    if (isUntouched || likeness(file, existing, bare, this.#project.settings.dialect, plainFile()))
      return { ...subject, finding: { side: "documents" } };
    try {
      return { ...subject, finding: whichSideChanged(this.#evidence(subject, record, plainFile().isAnnotated)) };
    } catch (thrown) {
      if (!(thrown instanceof GitError)) throw thrown;
      const side = findConflictMarker(subject.plain(), bare) === -1 ? "unknown" : "conflict";
      return { ...subject, finding: { side }, gitFailure: thrown.message };
    }
  }

  /** The same version with the documents that gave it, if it lacks them and those of the last tangle do. */
  withDocuments(base: Base, file: string): Base {
    const tangled = base.project ? undefined : tangledIn(this.#lastTangled(), file);
    return tangled && tangled.code === base.code ? tangled : base;
  }

  #evidence(subject: Subject, record: OutputRecord | undefined, isAnnotated: boolean): Evidence<Base> {
    const { existing, bare } = subject;
    const [writtenHash, sealedHash] = [record?.hashes[0], existing.sealed];
    const sealed = sealedHash && sealedHash !== writtenHash ? this.#versionOf(subject, sealedHash) : undefined;
    const own = { file: subject.plain(), documents: bare, sealed, earlier: [], merges: [] };
    if (sealed?.code === own.file) return own;

    const written = writtenHash === undefined ? undefined : this.#versionOf(subject, writtenHash);
    const fromGit = this.#fromGit(subject, record);
    const replaced = (record?.replaced ?? []).filter((hash, index) => index === 0 || hash === existing.hash);
    const earlier = [...fromGit.earlier, ...replaced.map((hash) => this.#storedVersionOf(subject, hash))];
    const isKnown = (sealed ?? fromGit.checkedOut ?? written) !== undefined;
    const all = {
      ...own,
      ...fromGit,
      written,
      earlier: isKnown && this.#isFresh ? [] : isKnown ? earlier : fromGit.earlier,
    };
    // Entangled leaves no white space on blank lines.
    const trimmed = (base: Base | undefined): Base | undefined =>
      base && { code: base.code && withoutBlanks(base.code) };
    return isAnnotated
      ? { ...all, sealed: trimmed(sealed), checkedOut: trimmed(all.checkedOut), written: trimmed(written) }
      : all;
  }

  #storedVersionOf({ file, existing, bare, plain }: Subject, hash: string): Base {
    const copy = hash === existing.hash ? undefined : readCopy(this.#project.root, hash);
    return { code: hash === existing.hash ? plain() : copy && plainCode(file, copy, bare).text };
  }

  /** The version whose code, with its markers, has a hash. */
  #versionOf(subject: Subject, hash: string): Base {
    const { output, file, bare } = subject;
    const stored = this.#storedVersionOf(subject, hash);
    if (stored.code !== undefined) return stored;
    if (hasHash(output, file, hash)) return { project: this.#project, chunk: output.chunk, code: bare };
    const history = this.history();
    for (const commit of history ? [history.head, INDEX] : []) {
      const tangled = history?.tangledAt(commit, file);
      if (tangled && hasHash(tangled, file, hash)) return tangled;
    }
    const committed = history?.lastCommitted(file);
    if (committed?.hash === hash) return committed;
    // A committed file that has this hash was unedited, whatever its documents were.
    const bytes = history?.contentAt(history.head, file);
    const stale = bytes && examineCode(file, bytes);
    return { code: stale?.hash === hash ? plainCode(file, stale.code, bare).text : undefined };
  }

  #fromGit({ file, existing, bare, plain }: Subject, record: OutputRecord | undefined): FromGit {
    const history = this.history();
    const isConcerned = history?.repository.hasWorkedSince(record?.times?.[0] ?? 0) && history.repository.tracks(file);
    if (history === undefined || !isConcerned) return { earlier: [], merges: [] };
    const [staged, committed] = [history.committedAt(INDEX, file), history.lastCommitted(file)];
    const isForeign = (version: Committed): boolean => !record?.hashes.includes(version.hash);
    const atHead = history.contentAt(history.head, file);
    const isCheckedOut =
      committed !== undefined &&
      committed.hash !== record?.hashes[0] &&
      committed.hash === (atHead && examineCode(file, atHead).hash) &&
      (history.hasChangedSince(record?.position, file) ?? isForeign(committed));
    // A merge that has stopped has staged its result, and has not moved HEAD.
    const isMerged = staged !== undefined && staged.hash !== committed?.hash && isForeign(staged);
    const isGitsWork = findConflictMarker(plain(), bare) !== -1 || (!staged && history.isStaged(file, existing.hash));
    return {
      checkedOut: isMerged ? staged : isCheckedOut ? committed : undefined,
      earlier: [staged, committed].filter((version) => version !== undefined),
      merges: isGitsWork ? history.mergesOf(file) : [],
    };
  }
}
