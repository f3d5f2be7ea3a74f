import path from "node:path";
import ts from "typescript";
import { statOf } from "../project/paths.js";
import type { Module } from "./modules.js";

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

/** The disk as TypeScript sees it: with the documents' modules, and an editor's unsaved scripts, laid over it. */
export class Files implements ts.ParseConfigHost, ts.ModuleResolutionHost {
  readonly useCaseSensitiveFileNames = sys.useCaseSensitiveFileNames;
  #modules: ReadonlyMap<string, Module> = new Map();
  #unsaved: ReadonlyMap<string, string> = new Map();
  #folders = new Map<string, { files: Set<string>; directories: Set<string> }>();
  readonly #versions = new Map<string, { text: string; version: string }>();
  #edits = 0;

  get modules(): ReadonlyMap<string, Module> {
    return this.#modules;
  }

  set(modules: ReadonlyMap<string, Module>, unsaved: ReadonlyMap<string, string>): void {
    this.#modules = modules;
    this.#unsaved = unsaved;
    this.#folders = new Map();
    for (const file of this.#versions.keys()) if (!modules.has(file) && !unsaved.has(file)) this.#versions.delete(file);
    for (const { file, kind } of modules.values()) if (kind === "output") this.#list(file, "files");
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
    this.#modules.has(file) || this.#unsaved.has(file) || sys.fileExists(file);

  readonly readFile = (file: string): string | undefined => this.#inMemory(file) ?? sys.readFile(file);

  readonly directoryExists = (folder: string): boolean =>
    this.#folders.has(folder.replace(/(?<=.)\/$/, "")) || sys.directoryExists(folder);

  readonly getDirectories = (folder: string): string[] => [...this.#entriesOf(folder, true).directories];

  readonly realpath = (file: string): string => (this.#modules.has(file) ? file : sys.realpath(file));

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
    return this.#modules.get(file)?.expansion.text ?? this.#unsaved.get(file);
  }

  #list(file: string, kind: keyof Entries): void {
    const folder = path.posix.dirname(file);
    if (folder === file) return;
    if (!this.#folders.has(folder)) {
      this.#folders.set(folder, { files: new Set(), directories: new Set() });
      this.#list(folder, "directories");
    }
    this.#folders.get(folder)?.[kind].add(path.posix.basename(file));
  }

  #entriesOf(folder: string, seesDisk: boolean): Entries {
    const disk = seesDisk ? sys.getAccessibleFileSystemEntries(folder) : undefined;
    const own = this.#folders.get(folder.replace(/(?<=.)\/$/, ""));
    const both = (kind: keyof Entries): string[] => [...new Set([...(disk?.[kind] ?? []), ...(own?.[kind] ?? [])])];
    return { files: both("files"), directories: both("directories") };
  }
}
