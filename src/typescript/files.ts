import path from "node:path";
import ts from "typescript";
import { memoized } from "../platform/lists.js";
import { isInPackage, realPath, statOf, withForwardSlashes } from "../platform/paths.js";
import { type Entries, internalsOf } from "../platform/private-apis/typescript.js";
import type { Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import type { Workspace } from "../workspace/workspace.js";
import { typedModulesOf } from "./modules.js";
import { Overlay } from "./overlay.js";

const { matchFiles, sys } = internalsOf(ts);

/** TypeScript looks for these in every folder above a file, which is no reason to read the projects there. */
const SETTINGS = /\/(?:package|tsconfig)\.json$/;

const overlayOf = memoized((project: Project) => new Overlay(typedModulesOf(project, false)));

/** The disk as TypeScript sees it: with the documents' modules, and an editor's unsaved scripts, laid over it. */
export class Files implements ts.ParseConfigHost, ts.ModuleResolutionHost {
  readonly useCaseSensitiveFileNames = sys.useCaseSensitiveFileNames;
  /** The roots of the other projects that imports have led into, as among the packages of a monorepo. */
  readonly neighbors = new Set<string>();
  readonly #workspace: Workspace;
  readonly #realFolders = new Map<string, string>();
  #own = new Overlay([]);
  #unsaved: ReadonlyMap<string, string> = new Map();
  readonly #versions = new Map<string, { text: string; version: string }>();
  #edits = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** The project's own. */
  get modules(): ReadonlyMap<string, VirtualModule> {
    return this.#own.modules;
  }

  set(modules: readonly VirtualModule[], unsaved: ReadonlyMap<string, string>, hasMoved: boolean): void {
    if (hasMoved) this.#realFolders.clear();
    this.#own = new Overlay(modules);
    this.#unsaved = unsaved;
    for (const file of this.#versions.keys())
      if (!this.moduleAt(file) && !unsaved.has(file)) this.#versions.delete(file);
  }

  /** The module that a path leads to, perhaps through a link, and perhaps in another project. */
  moduleAt(file: string): VirtualModule | undefined {
    const own = this.modules.get(file);
    if (own || SETTINGS.test(file)) return own;
    const { folder, overlay } = this.#follow(path.posix.dirname(file));
    return overlay.modules.get(path.posix.join(folder, path.posix.basename(file)));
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
    const real = this.#follow(folder);
    return real.overlay.entriesOf(real.folder) !== undefined;
  };

  readonly getDirectories = (folder: string): string[] => [...this.#entriesOf(folder, true).directories];

  readonly realpath = (file: string): string => this.moduleAt(file)?.posixPath ?? sys.realpath(file);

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

  /** Where a folder's links end, and the modules of the project there. */
  #follow(name: string): { folder: string; overlay: Overlay } {
    const real = this.#realFolders.get(name) ?? realPath(path.resolve(name));
    this.#realFolders.set(name, real);
    const { projects, selection } = this.#workspace;
    const root = isInPackage(real + path.sep) ? undefined : projects.rootOf(real);
    const isOwn = root === undefined || root === selection.root;
    if (!isOwn) this.neighbors.add(root);
    return {
      folder: withForwardSlashes(real),
      overlay: isOwn ? this.#own : overlayOf(this.#workspace.projectAt(real)),
    };
  }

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
