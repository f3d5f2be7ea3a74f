// What `check` and `build` need of TypeScript, in a form that every release can give.
import type ts from "typescript";
import type { Config } from "./config.js";
import type { Script, TsDiagnostic } from "./ts-diagnostic.js";

/** What to compile, and how. */
export interface Job {
  readonly roots: readonly string[];
  readonly options: ts.CompilerOptions;
  /** The codes of errors that come only from a change that we made to the tsconfig's files or options. */
  readonly ignoredCodes?: readonly number[];
}

/** One program, under one tsconfig. */
export interface Compilation {
  readonly config: Config;
  readonly job: Job;
  /** The files that people wrote, of those that `roots` import at any depth, and of `roots` themselves. */
  ownFiles(roots?: readonly string[]): Script[];
  /** Its declaration files, those of packages too, but not TypeScript's own library. */
  declarationFiles(): Script[];
  /** Undefined if the program lacks the file. */
  fileAt(file: string): Script | undefined;
  /** The file that one of a file's imports leads to. */
  targetOf(file: string, specifier: string): string | undefined;
  syntaxErrors(scripts: readonly Script[]): readonly TsDiagnostic[];
  /** Those of the options, and others that make it pointless to check types. */
  generalErrors(): readonly TsDiagnostic[];
  /** `count` says how many files had to be looked into, which may be fewer than all if `isIncremental`. */
  typeErrors(
    scripts: readonly Script[],
    isIncremental: boolean,
  ): { diagnostics: readonly TsDiagnostic[]; count: number };
  declarationErrors(scripts: readonly Script[]): readonly TsDiagnostic[];
  /** For each script, the texts of the files that are made of it, by their names without a folder. */
  emit(scripts: readonly Script[]): Map<string, string>[];
}
