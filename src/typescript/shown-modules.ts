import path from "node:path";
import { memoized } from "../platform/lists.js";
import { isInPackage, isInside, realPath, statOf, withForwardSlashes } from "../platform/paths.js";
import { stampOf } from "../platform/stamps.js";
import type { Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import type { Workspace } from "../workspace/workspace.js";
import { typedModulesOf } from "./modules.js";
import { Overlay } from "./overlay.js";

/** TypeScript looks for these in every folder above a file, which is not a reason to read the projects there. */
const SETTINGS = /\/(?:package|tsconfig)\.json$/;

const overlayOf = memoized((project: Project) => new Overlay(typedModulesOf(project, false)));

/** What TypeScript is shown in place of the disk: the documents' modules, and an editor's unsaved scripts. */
export class ShownModules {
  /** The roots of the other projects that imports have led into, as among the packages of a monorepo. */
  readonly neighbors = new Set<string>();
  #workspace: Workspace;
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

  set(
    workspace: Workspace,
    modules: readonly VirtualModule[],
    unsaved: ReadonlyMap<string, string>,
    hasMoved: boolean,
  ): void {
    this.#workspace = workspace;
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
    const text = this.textOf(file);
    if (text === undefined) return stampOf(file);
    const known = this.#versions.get(file);
    const version = known?.text === text ? known.version : String(++this.#edits);
    this.#versions.set(file, { text, version });
    return version;
  }

  /** Undefined for a file that is only on disk. */
  textOf(file: string): string | undefined {
    return this.moduleAt(file)?.expansion.text ?? this.#unsaved.get(file);
  }

  hasFile(file: string): boolean {
    return this.#unsaved.has(file) || this.moduleAt(file) !== undefined;
  }

  get hidesFiles(): boolean {
    return this.#workspace.selection.stage !== undefined;
  }

  /** Whether a file on disk must not be seen, because it is an output of a later stage. */
  isHidden(file: string): boolean {
    if (!this.hidesFiles || !isInside(this.#workspace.selection.root, file) || SETTINGS.test(file)) return false;
    return this.#workspace.laterModuleAt(path.resolve(file)) !== undefined;
  }

  /** Whether a folder has the project's outputs below it, or exists only for those of another project. */
  hasFolder(folder: string): boolean {
    if (this.entriesOf(folder)) return true;
    // Looking into a project means reading it, which a folder that is there anyway is not worth.
    if (statOf(folder)?.isDirectory()) return false;
    const real = this.#follow(folder);
    return real.overlay.entriesOf(real.folder) !== undefined;
  }

  /** What the project's own outputs add to a folder. */
  entriesOf(folder: string): ReturnType<Overlay["entriesOf"]> {
    return this.#own.entriesOf(folder);
  }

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
}
