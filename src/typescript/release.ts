// Which TypeScript a project has, and loading it.
import { createRequire } from "node:module";
import type ts from "typescript";
import { loadCached } from "../platform/code-cache.js";
import { type InstalledPackage, installedPackage } from "../platform/installed-package.js";
import { lazy, memoized } from "../platform/lists.js";

/** An installed `typescript` package. */
export type Release = InstalledPackage;

/** A release before 7, which is JavaScript and runs in this process. */
export interface Compiler extends Release {
  readonly ts: typeof ts;
  /** Call this once it has checked something, and V8 has compiled the functions for that. */
  keepCode(): void;
}

/** The release to use, and why the project's own is not it, if it has one. */
export interface Choice<Chosen> {
  readonly chosen: Chosen;
  readonly notice?: string;
}

export function isAtLeast({ version }: Release, major: number, minor = 0): boolean {
  const [ownMajor = 0, ownMinor = 0] = version.split(".").map(Number);
  return ownMajor === major ? ownMinor >= minor : ownMajor > major;
}

/** The `typescript` that Node would load from a folder. Undefined if there is none. */
export function installedRelease(folder: string): Release | undefined {
  return installedPackage("typescript", folder);
}

/** Loading TypeScript as an ES module would take twice as long, and compiling it afresh is a fifth of a small check. */
const load = memoized((manifest: string): Compiler => {
  const file = createRequire(manifest).resolve("./");
  const { exports, keepCode } = loadCached<typeof ts>(file);
  if (typeof exports.createLanguageService !== "function") throw new Error("it has no compiler API");
  return { manifest, version: exports.version, ts: exports, keepCode };
});

export const ownCompiler: () => Compiler = lazy(() =>
  load(createRequire(import.meta.url).resolve("typescript/package.json")),
);

/** Says that ours stands in for a release, which is too old or has thrown something. */
export function noticeOf({ version }: Release, thrown?: unknown): string {
  const reason = thrown instanceof Error ? thrown.message.split("\n")[0] : "litmap needs 5.4 to 6, or 7.1 or later";
  return `cannot use the project's TypeScript ${version} (${reason}); using litmap's own ${ownCompiler().version}`;
}

/** The project's TypeScript 5 or 6, or else ours. Ours beside 7 is as it should be, and needs no notice. */
export function compilerFor(root: string): Choice<Compiler> {
  const release = installedRelease(root);
  if (release === undefined || isAtLeast(release, 7)) return { chosen: ownCompiler() };
  if (!isAtLeast(release, 5, 4)) return { chosen: ownCompiler(), notice: noticeOf(release) };
  try {
    return { chosen: load(release.manifest) };
  } catch (thrown) {
    return { chosen: ownCompiler(), notice: noticeOf(release, thrown) };
  }
}
