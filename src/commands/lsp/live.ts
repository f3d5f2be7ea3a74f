import path from "node:path";
import { isError } from "../../../tangle/diagnostic.js";
import { isScript, isScriptLanguage } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { isInside, statOf } from "../../platform/paths.js";
import type { Project, Selection } from "../../project/project.js";
import type { TypeService } from "../../typescript/service.js";
import { modulesOf } from "../../workspace/modules.js";
import { Projects, selectionKey } from "../../workspace/projects.js";
import { Declarations } from "../../workspace/prose/declarations.js";
import { Workspace } from "../../workspace/workspace.js";
import type { Texts } from "./texts.js";

/** A project that follows the editor. It does no work until it is asked. */
export class LiveProject {
  readonly workspace: Workspace;
  readonly declarations: Declarations;
  readonly #texts: Texts;
  readonly #warn: (notice: string) => void;
  #types: TypeService | undefined;

  constructor(workspace: Workspace, texts: Texts, warn: (notice: string) => void) {
    this.#warn = warn;
    this.workspace = workspace;
    this.declarations = new Declarations(workspace.projects, (file) => texts.documentOf(file)?.text);
    this.#texts = texts;
  }

  get project(): Project {
    return this.workspace.project;
  }

  /** Undefined, and never loaded, while the documents have nothing for TypeScript, unless `isNeeded`. Call `show` before each use. */
  async types(isNeeded = false): Promise<TypeService | undefined> {
    if (this.#types === undefined) {
      const { project } = this;
      const hasDraft = project.program.fullGraph.roots().some(({ header }) => isScriptLanguage(header.language));
      if (!isNeeded && !hasDraft && ![...modulesOf(project).keys()].some(isScript)) return undefined;
      const { TypeService } = await import("../../typescript/service.js");
      // Another request may have made it meanwhile.
      this.#types ??= this.#noting(new TypeService(this.workspace, { readsDocumentation: true, isForEditor: true }));
    }
    return this.#types;
  }

  /** Brings TypeScript up to date, at a stage. Another request may change the stage whenever this one waits. */
  show(stage: string | undefined): void {
    this.#types?.update(this.workspace.at(this.project.at(stage).stage), this.#texts.openScripts);
  }

  #noting(types: TypeService): TypeService {
    if (types.notice !== undefined) this.#warn(types.notice);
    return types;
  }
}

/** Keeps a `LiveProject` for each project that the editor has asked about. */
export class LiveProjects {
  /** The editor's. Without a configuration, one of these is the root. */
  folders: readonly string[] = [];
  readonly projects: Projects;
  readonly #texts: Texts;
  readonly #onOpen: (selection: Selection) => void;
  readonly #warn: (notice: string) => void;
  readonly #all = new Map<string, LiveProject>();

  constructor(texts: Texts, onOpen: (selection: Selection) => void, warn: (notice: string) => void) {
    this.projects = new Projects(texts.read);
    this.#texts = texts;
    this.#onOpen = onOpen;
    this.#warn = warn;
  }

  /** Those that are open, and those of the editor's folders. */
  get all(): LiveProject[] {
    for (const folder of this.folders) this.#open({ root: this.projects.rootOf(folder) ?? folder, named: [] });
    // A project's folder may have been renamed or deleted.
    for (const [key, { workspace }] of this.#all) if (!statOf(workspace.selection.root)) this.#all.delete(key);
    return [...this.#all.values()];
  }

  /** The nearest folder with a configuration, or else the editor's. */
  rootOf(file: string): string | undefined {
    const [inner] = this.folders.filter((one) => isInside(one, file)).sort((a, b) => b.length - a.length);
    return this.projects.rootOf(path.dirname(file)) ?? inner;
  }

  /** Undefined if the configuration leaves the file out. */
  of(file: string): LiveProject | undefined {
    const folder = path.dirname(file);
    const root = this.rootOf(file);
    // Outside every project, the folder may be far too large to search.
    if (root === undefined) return isDocument(file) ? this.#open({ root: folder, named: [file] }) : undefined;
    const whole = this.#open({ root, named: [] });
    if (!isDocument(file) || whole.project.listing.diagnostics.some(isError)) return whole;
    const project = whole.workspace.projectOf(file);
    return project && this.#open(project);
  }

  /** Whether a project that is open has this document. */
  lists(file: string): boolean {
    return [...this.#all.values()].some(({ project }) => project.listing.files.includes(file));
  }

  /** Drops the project that a document had to itself. */
  close(file: string): void {
    for (const [key, { workspace }] of this.#all) if (workspace.selection.named.includes(file)) this.#all.delete(key);
  }

  #open(selection: Selection): LiveProject {
    const key = selectionKey(selection);
    if (!this.#all.has(key)) {
      this.#all.set(
        key,
        new LiveProject(new Workspace(selection, { projects: this.projects }), this.#texts, this.#warn),
      );
      this.#onOpen(selection);
    }
    return this.#all.get(key) as LiveProject;
  }
}
