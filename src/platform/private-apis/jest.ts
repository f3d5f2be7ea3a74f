// The classes of the Jest that is running in this process. A preset's own settings cannot do their job: a project's
// `reporters`, `globalSetup` or `testMatch` would replace them without a word, and none runs before the files are listed.
// Guarded by test/hosts/jest/preset.test.js, test/external/jest-29.test.js, test/external/changed-tests.test.js

import { createRequire } from "node:module";

/** One project's configuration. It is frozen, but its lists are not, and workers get a copy. */
export interface ProjectConfig {
  readonly rootDir: string;
  readonly transform: [pattern: string, file: string, options?: object][];
  readonly transformIgnorePatterns: readonly string[];
  readonly testMatch: string[];
  readonly moduleFileExtensions: string[];
  readonly setupFilesAfterEnv: string[];
}

export interface GlobalConfig {
  readonly rootDir: string;
  readonly collectCoverage: boolean;
  readonly collectCoverageFrom: string[];
  readonly coverageProvider: string;
  readonly findRelatedTests: boolean;
  readonly changedSince?: string;
  readonly changedFilesWithAncestor: boolean;
  readonly lastCommit: boolean;
  readonly watch: boolean;
  readonly watchAll: boolean;
}

export interface FileChanges {
  readonly eventsQueue: readonly { readonly filePath: string }[];
}

export interface HasteMap {
  emit(event: string, changes: FileChanges): boolean;
}

interface Found {
  readonly tests: readonly { readonly path: string }[];
}

export interface JestClasses<Coverage> {
  /** Its name and version. */
  readonly tool: string;
  readonly Runtime: { createHasteMap(config: ProjectConfig, options?: { watch?: boolean }): Promise<HasteMap> };
  readonly searchSource: {
    readonly _context: { readonly config: ProjectConfig };
    isTestFilePath(file: string): boolean;
    getTestPaths(config: GlobalConfig, ...rest: unknown[]): Promise<Found>;
    findRelatedTests(files: Set<string>, ...rest: unknown[]): Promise<Found>;
  };
  readonly dependencies: {
    readonly _hasteFS: { getAllFiles(): string[] };
    resolveInverseModuleMap(changed: Set<string>, ...rest: unknown[]): unknown[];
  };
  readonly runner: { runTests(...args: unknown[]): Promise<void> };
  readonly coverageReporter: {
    readonly _sourceMapStore: { transformCoverage(coverage: Coverage): Promise<Coverage> };
    _getCoverageResult(): Promise<unknown>;
    _checkThreshold(coverage: Coverage): void;
  };
}

/** Undefined if Jest is not running, as when another tool only reads its configuration. */
export function runningJest<Coverage>(): JestClasses<Coverage> | undefined {
  const { cache } = createRequire(import.meta.url);
  const core = Object.keys(cache).find((file) => /[\\/]@jest[\\/]core[\\/]build[\\/]index\.js$/.test(file));
  if (core === undefined) return undefined;
  const load = createRequire(core);
  return {
    tool: `Jest ${load("../package.json").version}`,
    Runtime: load("jest-runtime").default,
    searchSource: load(core).SearchSource.prototype,
    dependencies: load("jest-resolve-dependencies").DependencyResolver.prototype,
    runner: load("jest-runner").default.prototype,
    coverageReporter: load("@jest/reporters").CoverageReporter.prototype,
  };
}
