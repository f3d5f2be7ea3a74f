import path from "node:path";
import ts from "typescript";
import { statOf } from "../platform/paths.js";
import type { Module } from "./modules.js";
import type { Neighbours } from "./neighbours.js";
import { Overlay } from "./overlay.js";

interface Entries {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

/** TypeScript's own matcher of `include` and `exclude`. It has no public one that can be shown files in memory. */
const { matchFiles, sys } = ts as unknown as {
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
};

/** TypeScript looks for these in every folder above a file, which is no reason to read the projects there. */
const SETTINGS = /\/(?:package|tsconfig)\.json$/;

/** The disk as TypeScript sees it: with the documents' modules, and an editor's unsaved scripts, laid over it. */
export class Files implements ts.ParseConfigHost, ts.ModuleResolutionHost {
  readonly useCaseSensitiveFileNames = sys.useCaseSensitiveFileNames;
  readonly #neighbours: Neighbours;
  #own = new Overlay([]);
  #unsaved: ReadonlyMap<string, string> = new Map();
  readonly #versions = new Map<string, { text: string; version: string }>();
  #edits = 0;

  constructor(neighbours: Neighbours) {
    this.#neighbours = neighbours;
  }

  /** The project's own. */
  get modules(): ReadonlyMap<string, Module> {
    return this.#own.modules;
  }

  set(modules: readonly Module[], unsaved: ReadonlyMap<string, string>): void {
    this.#own = new Overlay(modules);
    this.#unsaved = unsaved;
    for (const file of this.#versions.keys())
      if (!this.moduleAt(file) && !unsaved.has(file)) this.#versions.delete(file);
  }

  /** The module that a path leads to, perhaps through a link, and perhaps in another project. */
  moduleAt(file: string): Module | undefined {
    const own = this.modules.get(file);
    const found = own || SETTINGS.test(file) ? undefined : this.#neighbours.locate(path.posix.dirname(file));
    return found
      ? (found.overlay ?? this.#own).modules.get(path.posix.join(found.folder, path.posix.basename(file)))
      : own;
  }

  /** Changes when, and only when, the file may have. */
  versionOf(file: string): string {
    const text = this.#inMemory(file);
    if (text === undefined) {
      const stat = statOf(file);
      return `${stat?.ino} ${stat?.size} ${stat?.mtimeMs} ${stat?.ctimeMs}`;
    }
    const known = this.#versions.get(file);
    const version = known?.text === text ? known.version : String(++this.#edits);
    this.#versions.set(file, { text, version });
    return version;
  }

  readonly fileExists = (file: string): boolean =>
    this.#unsaved.has(file) || this.moduleAt(file) !== undefined || sys.fileExists(file);

  readonly readFile = (file: string): string | undefined => this.#inMemory(file) ?? sys.readFile(file);

  readonly directoryExists = (folder: string): boolean => {
    if (this.#own.entriesOf(folder) || sys.directoryExists(folder)) return true;
    const found = this.#neighbours.locate(folder);
    return found !== undefined && (found.overlay ?? this.#own).entriesOf(found.folder) !== undefined;
  };

  readonly getDirectories = (folder: string): string[] => [...this.#entriesOf(folder, true).directories];

  readonly realpath = (file: string): string => this.moduleAt(file)?.file ?? sys.realpath(file);

  readonly readDirectory = (
    folder: string,
    extensions?: readonly string[],
    excludes?: readonly string[],
    includes?: readonly string[],
    depth?: number,
    seesDisk = true,
  ): string[] => {
    const entriesOf = (inner: string): Entries => this.#entriesOf(inner, seesDisk);
    return matchFiles(
      folder,
      extensions,
      excludes,
      includes,
      this.useCaseSensitiveFileNames,
      folder,
      depth,
      entriesOf,
      this.realpath,
    );
  };

  #inMemory(file: string): string | undefined {
    return this.moduleAt(file)?.expansion.text ?? this.#unsaved.get(file);
  }

  #entriesOf(folder: string, seesDisk: boolean): Entries {
    const disk = seesDisk ? sys.getAccessibleFileSystemEntries(folder) : undefined;
    const own = this.#own.entriesOf(folder);
    const both = (kind: keyof Entries): string[] => [...new Set([...(disk?.[kind] ?? []), ...(own?.[kind] ?? [])])];
    return { files: both("files"), directories: both("directories") };
  }
}
