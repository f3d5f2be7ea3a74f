// What git knows of a project's outputs. Each question may start git, and may throw a `GitError`.

import type { Chunk } from "../../../tangle/chunk.js";
import { expand } from "../../../tangle/expand.js";
import { INDEX, type Repository } from "../../platform/git.js";
import { lazy, memoized } from "../../platform/lists.js";
import { relativePath } from "../../platform/paths.js";
import type { Project } from "../../project/project.js";
import { projectAtCommit } from "../../workspace/past.js";
import { examineCode, hasOwnComments, likeness } from "../ownership.js";

/** How far back to look for a commit in which an output is what its documents give. */
const MAX_COMMITS = 5;
/** The two sides of a merge, a rebase, a cherry-pick, a revert or a stash that has stopped, and of a finished merge. */
const MERGES = [
  ["HEAD", "MERGE_HEAD"],
  ["HEAD", "REBASE_HEAD"],
  ["HEAD", "CHERRY_PICK_HEAD"],
  ["HEAD", "REVERT_HEAD^"],
  ["HEAD", "refs/stash"],
  ["HEAD^1", "HEAD^2"],
] as const;

/** An output as some version of the documents gives it. */
export interface Tangled {
  readonly project: Project;
  readonly chunk: Chunk;
  readonly code: string;
}

/** An output that is in git exactly as the documents beside it give it. */
export interface Committed extends Tangled {
  /** Of the code in git, with its markers. */
  readonly hash: string;
}

const outputsOf = memoized(({ program }: Project) => new Map(program.outputs.map(({ path, chunk }) => [path, chunk])));

/** Undefined if the project has no such output, or has errors in it. `file` is below its root. */
export function tangledIn(project: Project, file: string): Tangled | undefined {
  const chunk = outputsOf(project).get(relativePath(project.root, file));
  return chunk && project.program.errorsOf(chunk).length === 0
    ? { project, chunk, code: expand(chunk).text }
    : undefined;
}

export class History {
  readonly repository: Repository;
  readonly #project: Project;
  readonly #projectAt = memoized((commit: string) => projectAtCommit(this.#project, this.repository, commit));
  readonly #commits = lazy(() => {
    const names = [...new Set(MERGES.flat())];
    return new Map(this.repository.resolve(names).map((commit, index) => [names[index], commit]));
  });
  /** A tool may have edited every output, so those of one commit are read together. */
  readonly #outputsAt = memoized((commit: string) => {
    const files = [...outputsOf(this.#project).keys()].map((key) => `${this.#project.root}/${key}`);
    const contents = this.repository.read(files.map((file) => [commit, file]));
    return new Map(files.map((file, index) => [relativePath(this.#project.root, file), contents[index]]));
  });

  constructor(project: Project, repository: Repository) {
    this.#project = project;
    this.repository = repository;
  }

  /** Undefined before the first commit. */
  get head(): string | undefined {
    return this.#commits().get("HEAD");
  }

  contentAt(commit: string | undefined, file: string): Buffer | undefined {
    if (commit === undefined) return undefined;
    const key = relativePath(this.#project.root, file);
    const isOutput = outputsOf(this.#project).has(key);
    return isOutput ? this.#outputsAt(commit).get(key) : this.repository.read([[commit, file]])[0];
  }

  tangledAt(commit: string | undefined, file: string): Tangled | undefined {
    return commit === undefined ? undefined : tangledIn(this.#projectAt(commit), file);
  }

  committedAt(commit: string | undefined, file: string): Committed | undefined {
    const bytes = this.contentAt(commit, file);
    const tangled = bytes && this.tangledAt(commit, file);
    if (bytes === undefined || tangled === undefined) return undefined;
    const stored = examineCode(file, bytes);
    const isSame = likeness(file, stored, tangled.code, this.#project.settings.dialect) !== undefined;
    return isSame ? { ...tangled, hash: stored.hash } : undefined;
  }

  /** The newest version that was committed with its documents. Later commits may have changed only one of the two. */
  lastCommitted(file: string): Committed | undefined {
    const atHead = this.committedAt(this.head, file);
    if (atHead || this.contentAt(this.head, file) === undefined) return atHead;
    for (const commit of this.repository.commitsOf(file).slice(0, MAX_COMMITS)) {
      const committed = this.committedAt(commit, file);
      if (committed) return committed;
    }
    return undefined;
  }

  /** Whether the file differs among the commits that have been checked out since. Undefined if that is not known. */
  hasChangedSince(position: string | undefined, file: string): boolean | undefined {
    const commits = position === undefined ? undefined : this.repository.commitsSince(position);
    const last = this.contentAt(this.head, file) ?? Buffer.alloc(0);
    return commits && [...new Set(commits)].some((commit) => !this.contentAt(commit, file)?.equals(last));
  }

  /** The code of both sides of each merge that may have made the file, if neither side was edited. */
  mergesOf(file: string): [string, string][] {
    return MERGES.flatMap((names) => {
      const [ours, theirs] = names.map((name) => this.#commits().get(name));
      const other = this.committedAt(theirs, file);
      const own = other && this.committedAt(ours, file);
      return own && other ? [[own.code, other.code]] : [];
    });
  }

  isStaged(file: string, hash: string): boolean {
    const bytes = this.contentAt(INDEX, file);
    return bytes !== undefined && examineCode(file, bytes).hash === hash;
  }

  /** Whether the file came into git as an ordinary file, which no document generated. */
  beganPlain(file: string): boolean {
    const first = this.repository.commitsOf(file).at(-1);
    const bytes = this.contentAt(first, file);
    return bytes !== undefined && !hasOwnComments(file, bytes) && this.tangledAt(first, file) === undefined;
  }
}
