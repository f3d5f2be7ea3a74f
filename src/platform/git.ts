// All that litmap asks of git. A process takes longer to start than most tangles take, so the questions that every run
// may ask are answered from the files in git's folder.

import fs from "node:fs";
import path from "node:path";
import { unlessSystemError } from "./errors.js";
import { hashOf } from "./hash.js";
import { isFile, relativePath, statOf, upwardFrom } from "./paths.js";

/** In place of a commit: the files that are staged. */
export const INDEX = "";

/** A hook exports these for the folder that git started it in. They would mislead a git that is started in another. */
const HOOK_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_PREFIX"];

/** Git is not installed, or could not answer. */
export class GitError extends Error {}

function gitFolderOf(top: string): string | undefined {
  const entry = path.join(top, ".git");
  // In a linked worktree or a submodule, it is a file that names the folder.
  const named = isFile(entry) ? /^gitdir: (.*)/.exec(fs.readFileSync(entry, "utf8"))?.[1] : ".git";
  const folder = named && path.resolve(top, named);
  return folder && isFile(path.join(folder, "HEAD")) ? folder : undefined;
}

/** One working tree. Files are given and returned as absolute paths. Whatever starts git may throw a `GitError`. */
export class Repository {
  readonly top: string;
  /** Git's own folder for this working tree. */
  readonly folder: string;
  #index: Buffer | undefined;
  #tracked: Set<string> | undefined;

  private constructor(top: string, folder: string) {
    this.top = top;
    this.folder = folder;
  }

  static around(start: string): Repository | undefined {
    for (const top of upwardFrom(start)) {
      const folder = unlessSystemError(() => gitFolderOf(top));
      if (folder !== undefined) return new Repository(top, folder);
    }
    return undefined;
  }

  /** Git writes its index whenever it checks out, merges, resets or stashes a file. This starts no process. */
  hasWorkedSince(time: number): boolean {
    return (statOf(path.join(this.folder, "index"))?.mtimeMs ?? 0) >= time;
  }

  /** Stands for the commit that is checked out, and for how it came to be. This starts no process. */
  position(): string {
    return hashOf(this.#reflog().at(-1) ?? "");
  }

  /** The commits that have been checked out since a `position`, from that one on. Undefined if the reflog cannot tell. */
  commitsSince(position: string): string[] | undefined {
    const entries = ["", ...this.#reflog()];
    const last = entries.findLastIndex((entry) => hashOf(entry) === position);
    if (last === -1 || entries.length === 1) return undefined;
    return entries.slice(last).flatMap((entry) => entry.split(" ", 2)[1] ?? []);
  }

  /** This starts a process only if the index is compressed or split, which it is not by default. */
  tracks(file: string): boolean {
    this.#index ??= unlessSystemError(() => fs.readFileSync(path.join(this.folder, "index"))) ?? Buffer.alloc(8);
    if (this.#index[7] === 0) return false;
    if (this.#index[7] === 2 && !fs.readdirSync(this.folder).some((name) => name.startsWith("sharedindex."))) {
      // Each entry ends with the length of its path, the path, and a NUL.
      const name = Buffer.from(relativePath(this.top, file));
      return this.#index.includes(Buffer.concat([Buffer.of(name.length), name, Buffer.of(0)]));
    }
    this.#tracked ??= new Set(this.filesAt(INDEX, this.top));
    return this.#tracked.has(file);
  }

  /** The commits that some revisions name, or undefined for one that names none. */
  resolve(revisions: readonly string[]): (string | undefined)[] {
    const input = revisions.map((revision) => `${revision}^{commit}\n`).join("");
    const lines = this.#run(["cat-file", "--batch-check=%(objectname)"], input).toString().split("\n");
    return revisions.map((_, index) => /^[0-9a-f]+$/.exec(lines[index] ?? "")?.[0]);
  }

  /** The contents of files, each at a commit or in the index. Undefined for one that is not there. */
  read(wanted: readonly (readonly [commit: string, file: string])[]): (Buffer | undefined)[] {
    const names = wanted.map(([commit, file]) => `${commit}:${relativePath(this.top, file)}`.replaceAll("\n", "\0"));
    const input = names.map((name) => `${name}\n`).join("");
    const output = this.#run(["cat-file", "--batch=%(objecttype) %(objectsize)", "--follow-symlinks"], input);
    let at = 0;
    return wanted.map(() => {
      const start = output.indexOf("\n", at) + 1;
      const [, type, size] = /^(\w+) (\d+)\n$/.exec(output.toString("latin1", at, start)) ?? [];
      at = size === undefined ? start : start + Number(size) + 1;
      return type === "blob" ? output.subarray(start, at - 1) : undefined;
    });
  }

  filesAt(commit: string, folder: string): string[] {
    const command = commit === INDEX ? ["ls-files"] : ["ls-tree", "-r", "--name-only", commit];
    return [...new Set(this.#listed([...command, "-z", "--", this.#pathspec(folder)]))];
  }

  /** The files below a folder that differ from a commit, or are untracked. A renamed file is there under both names. */
  changedSince(commit: string, folder: string): string[] {
    const within = ["-z", "--", this.#pathspec(folder)];
    return [
      ...this.#listed(["diff", "--name-only", "--no-renames", commit, ...within]),
      ...this.#listed(["ls-files", "--others", "--exclude-standard", ...within]),
    ];
  }

  /** The commits that changed a file, newest first. */
  commitsOf(file: string): string[] {
    const args = ["rev-list", "--ignore-missing", "HEAD", "--", this.#pathspec(file)];
    return this.#run(args).toString().split("\n").slice(0, -1);
  }

  /** The commit at which `HEAD` left a revision. */
  forkFrom(revision: string): string {
    return this.#run(["merge-base", "--end-of-options", revision, "HEAD"]).toString().trim();
  }

  #reflog(): string[] {
    const text = unlessSystemError(() => fs.readFileSync(path.join(this.folder, "logs", "HEAD"), "latin1"));
    return text?.split("\n").slice(0, -1) ?? [];
  }

  #pathspec(file: string): string {
    return relativePath(this.top, file) || ".";
  }

  #listed(args: readonly string[]): string[] {
    const names = this.#run(args).toString().split("\0").slice(0, -1);
    return names.map((name) => path.join(this.top, name));
  }

  #run(args: readonly string[], input = ""): Buffer {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.includes(name)));
    const { status, stdout, stderr, error } = spawnSync(
      "git",
      ["--literal-pathspecs", "--no-optional-locks", ...args],
      {
        cwd: this.top,
        env,
        input,
        maxBuffer: Infinity,
      },
    );
    if (status === 0) return stdout;
    const reason = stderr?.toString().trim().split("\n")[0] || error?.message || `exit status ${status}`;
    throw new GitError(`git ${args[0]} failed: ${reason}`);
  }
}
