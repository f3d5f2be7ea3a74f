// TypeScript's own matcher of `include` and `exclude`: it has no public one that can be shown files in memory.
// Guarded by test/typescript/check.test.js
import type ts from "typescript";

export interface Entries {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

interface Internals {
  matchFiles(
    folder: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    workingFolder: string,
    depth: number | undefined,
    entriesOf: (folder: string) => Entries,
    realPath: (file: string) => string,
  ): string[];
  sys: Required<ts.System> & { getAccessibleFileSystemEntries(folder: string): Entries };
}

export function internalsOf(compiler: typeof ts): Internals {
  return compiler as unknown as Internals;
}

/** Options with some changed. TypeScript hides in them the tsconfig that it locates their errors in. */
export function withOptions(options: ts.CompilerOptions, changes: ts.CompilerOptions): ts.CompilerOptions {
  return { ...options, ...changes, configFile: options.configFile };
}
