import path from "node:path";
import { formatOf } from "../../../tangle/document.js";
import { isScript, isScriptLanguage } from "../../../tangle/script/kind.js";
import { isInside } from "../../platform/paths.js";
import { findRoot } from "../../project/config.js";
import { type Listing, listProject, openProject, type Project, type Selection } from "../../project/project.js";
import type { Workspace } from "../../typescript/service.js";
import { modulesOf } from "../../workspace/entry.js";
import type { Texts } from "./texts.js";

/** A project that follows the editor. It does no work until it is asked. */
export class LiveProject {
  readonly selection: Selection;
  readonly #texts: Texts;
  #listing: Listing | undefined;
  #project: Project | undefined;
  #workspace: Workspace | undefined;
  /** What the workspace was last given. */
  #typed: { project: Project; listing: Listing } | undefined;

  constructor(selection: Selection, texts: Texts) {
    this.selection = selection;
    this.#texts = texts;
  }

  get listing(): Listing {
    this.#listing ??= listProject(this.selection);
    return this.#listing;
  }

  get project(): Project {
    this.#project ??= openProject(this.selection, this.#texts.read, this.listing);
    return this.#project;
  }

  /** `hasMoved` says that files may have come or gone, or settings changed. */
  forget(hasMoved: boolean): void {
    this.#project = undefined;
    if (hasMoved) this.#listing = undefined;
  }

  /** TypeScript, up to date. Undefined, and never loaded, while the project has nothing for it. */
  async workspace(): Promise<Workspace | undefined> {
    if (this.#workspace === undefined) {
      const { project } = this;
      if (
        !modulesOf(project).some(({ file }) => isScript(file)) &&
        !project.program.graph.roots().some(({ header }) => isScriptLanguage(header.language))
      )
        return undefined;
      const { Workspace } = await import("../../typescript/service.js");
      this.#workspace ??= new Workspace(this.selection, {
        readsDocumentation: true,
        isForEditor: true,
        read: this.#texts.read,
      });
    }
    const { project, listing } = this;
    if (this.#typed?.project !== project)
      this.#workspace.update({
        project,
        isOnlyText: this.#typed?.listing === listing,
        unsaved: this.#texts.openScripts,
      });
    this.#typed = { project, listing };
    return this.#workspace;
  }
}

/** Finds the project of each file. */
export class LiveProjects {
  /** The editor's. Without a configuration, one of these is the root. */
  folders: readonly string[] = [];
  readonly #texts: Texts;
  readonly #onOpen: (selection: Selection) => void;
  readonly #all = new Map<string, LiveProject>();

  constructor(texts: Texts, onOpen: (selection: Selection) => void) {
    this.#texts = texts;
    this.#onOpen = onOpen;
  }

  /** Those that are open, and those of the editor's folders. */
  get all(): LiveProject[] {
    for (const folder of this.folders) this.#open({ root: findRoot(folder) ?? folder, named: [] });
    return [...this.#all.values()];
  }

  /** A document that its project's search does not find is a project of its own. Undefined if the configuration leaves it out. */
  of(file: string): LiveProject | undefined {
    const folder = path.dirname(file);
    const root =
      findRoot(folder) ?? this.folders.filter((one) => isInside(one, file)).sort((a, b) => b.length - a.length)[0];
    const whole = root === undefined ? undefined : this.#open({ root, named: [] });
    if (
      !formatOf(file) ||
      whole?.listing.files.includes(file) ||
      whole?.listing.diagnostics.some(({ severity }) => severity === "error")
    )
      return whole;
    return whole?.listing.settings.documents ? undefined : this.#open({ root: root ?? folder, named: [file] });
  }

  forget(hasMoved: boolean): void {
    for (const live of this.#all.values()) live.forget(hasMoved);
  }

  /** Drops the project that a document had to itself. */
  close(file: string): void {
    for (const [key, { selection }] of this.#all) if (selection.named.includes(file)) this.#all.delete(key);
  }

  #open(selection: Selection): LiveProject {
    const key = [selection.root, ...selection.named].join("\0");
    if (!this.#all.has(key)) {
      this.#all.set(key, new LiveProject(selection, this.#texts));
      this.#onOpen(selection);
    }
    return this.#all.get(key) as LiveProject;
  }
}
