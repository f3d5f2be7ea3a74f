import path from "node:path";
import { error, isError } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { isDocument, isSearchedFor } from "../../tangle/syntaxes.js";
import { DiagnosticError, UsageError } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { canonicalPath, isFile, isInside, realPath, showPath } from "../platform/paths.js";
import { atStage, documentIn, type Project, type Selection } from "../project/project.js";
import { entryIn } from "./entry.js";
import { documentsWithExamples } from "./examples/blocks.js";
import { modulesOf, testOutputsOf, type VirtualModule } from "./modules.js";
import { Projects } from "./projects.js";
import { examplesFile, type Framework, suiteFile, suitesOf } from "./suites.js";

/** Told of each module that is loaded to be run or bundled. */
export type LoadListener = (workspace: Workspace, module: VirtualModule) => void;

export interface WorkspaceOptions {
  /** More folders that count as a project's root without a configuration, as the selection's does. Canonical. */
  readonly folders?: readonly string[];
  /** To share with other workspaces, or to read with a reader of the host's. */
  readonly projects?: Projects;
  readonly onLoad?: LoadListener | undefined;
  /** Gives modules that no document has, as those of the examples in doc comments. */
  readonly moreModules?: ((workspace: Workspace, file: string) => VirtualModule | undefined) | undefined;
}

/**
 * Says which project owns a file, and what a module's text is. Each host and command makes its own.
 *
 * There is one rule. The documents that were named or imported come first, and are read alone unless their project
 * lists its documents. Any other file is looked up in the whole project around it.
 */
export class Workspace {
  readonly selection: Selection;
  readonly projects: Projects;
  readonly #folders: readonly string[];
  readonly #onLoad: LoadListener | undefined;
  readonly #moreModules: WorkspaceOptions["moreModules"];
  #revision: object | undefined;
  #imported: Selection[] = [];
  /** A module that has been given out keeps its meaning, whichever documents are imported later. */
  readonly #modules = new Map<string, VirtualModule>();

  #others = new Map<string | undefined, Workspace>();

  constructor(
    selection: Selection,
    { folders = [], projects = new Projects(), onLoad, moreModules }: WorkspaceOptions = {},
  ) {
    const { root, named, hasExamples, stage } = selection;
    this.selection = { root, named, hasExamples, stage };
    this.#others.set(stage, this);
    this.projects = projects;
    this.#onLoad = onLoad;
    this.#moreModules = moreModules;
    this.#folders = [selection.root, ...folders];
  }

  /** That of the selection. Throws if it has no such stage. */
  get project(): Project {
    const project = this.projects.open(this.selection);
    if (project.stage === this.selection.stage) return project;
    if (project.listing.diagnostics.some(isError)) throw new DiagnosticError(project.listing.diagnostics);
    const names = project.program.stages.map(({ name }) => name);
    const known = names.length > 0 ? `the stages are ${names.join(", ")}` : "the documents have no stages";
    throw new UsageError(`there is no stage named "${this.selection.stage}"; ${known}`);
  }

  /** One for each stage, in order. It is this one alone if there are no stages, or if the selection names one. */
  get stages(): Workspace[] {
    const { project } = this;
    if (project.stage !== undefined || project.program.stages.length === 0) return [this];
    return project.program.stages.map((stage) => this.at(atStage(project, stage).stage));
  }

  /** The same documents at the stage of this name, or else at the last. */
  at(stage: string | undefined): Workspace {
    const options = {
      folders: this.#folders,
      projects: this.projects,
      onLoad: this.#onLoad,
      moreModules: this.#moreModules,
    };
    const other = this.#others.get(stage) ?? new Workspace({ ...this.selection, stage }, options);
    other.#others = this.#others.set(stage, other);
    return other;
  }

  /** The module that the last stage has at a path, if this stage has none. Its file may be on disk, and must not be used. */
  laterModuleAt(file: string): VirtualModule | undefined {
    return this.selection.stage === undefined || this.moduleAt(file) ? undefined : this.at(undefined).moduleAt(file);
  }

  /** Every document that has been read. */
  get documents(): string[] {
    const readings = this.projects.opened.flatMap(({ program }) => program.readings);
    return [...new Set(readings.map(({ document }) => document.path))];
  }

  /** The whole project that a folder lies in, or else that of the selection's root. */
  projectAt(folder: string): Project {
    return this.#open({ root: this.#rootOf(folder) ?? this.selection.root, named: [] });
  }

  /** The projects that a file is looked up in, in order. Each is read only when it is reached. */
  *projectsFor(file: string): Generator<Project> {
    this.#catchUp();
    const { named, hasExamples } = this.selection;
    // A child process that runs only packages' code, as npm does, never reads a document.
    if ((named.length > 0 || hasExamples) && (!isForeign(file) || named.some(isForeign))) yield this.project;
    for (const selection of this.#imported) yield this.#open(selection);
    const root = isForeign(file) ? undefined : this.#rootOf(path.dirname(file));
    if (root !== undefined) yield this.#open({ root, named: [] });
  }

  /** The projects that a document or an output may have been read with, by any command: the above, then its own documents alone. */
  *possibleProjectsOf(file: string): Generator<Project> {
    yield* this.projectsFor(file);
    const whole = this.projectAt(path.dirname(file));
    yield whole;
    const parts = modulesOf(whole).get(file)?.chunk.parts ?? [];
    const named = isDocument(file) ? [file] : parts.map(({ document }) => document.path);
    if (named.length > 0 && !whole.settings.documents) yield this.#open({ root: whole.root, named });
  }

  /** The project that reads a document, or that a module is read with. Undefined if there is none. */
  projectOf(file: string): Project | undefined {
    if (!isDocument(file)) return this.moduleAt(file)?.project ?? [...this.projectsFor(file)].at(-1);
    for (const project of this.possibleProjectsOf(file)) if (documentIn(project, file)) return project;
    return undefined;
  }

  /** Whether an import of a file means a document. A `.mdx` file that was not named or listed is another tool's. */
  takesAsDocument(file: string): boolean {
    if (!isDocument(file)) return false;
    return isSearchedFor(file) || [...this.projectsFor(file)].some((project) => documentIn(project, file));
  }

  /** Undefined if no document gives this file. */
  moduleAt(file: string): VirtualModule | undefined {
    this.#catchUp();
    let found = this.#modules.get(file) ?? this.#moreModules?.(this, file);
    for (const project of found ? [] : this.projectsFor(file)) {
      const module = modulesOf(project).get(file);
      // A document that has errors on its own may have none among its neighbors.
      const isSound = module?.errors.length === 0;
      found = isSound ? module : (found ?? module);
      if (isSound) break;
    }
    if (found) this.#modules.set(file, found);
    return found;
  }

  /** A module's text, to be run. Undefined if no document gives this file. Throws the errors that stand in its way. */
  load(file: string): Expansion | undefined {
    const later = this.laterModuleAt(file);
    if (later) {
      const message = `${showPath(file)} is imported at stage ${this.selection.stage}, but only a later stage has it`;
      throw new DiagnosticError([error(message, later.chunk.header)]);
    }
    const module = this.moduleAt(file);
    const expansion = module?.load();
    if (module) this.#onLoad?.(this, module);
    return expansion;
  }

  /** Imports a document, and gives the path of the module that `litmap run` would choose for it. */
  entryOf(name: string): string {
    const document = canonicalPath(name);
    const { file, chunk } = entryIn(this.#import(document), document);
    const taken = this.moduleAt(file)?.chunk ?? chunk;
    if ([...taken.parts, ...taken.replaced].some((part) => realPath(part.document.path) === realPath(document)))
      return file;
    const notes = [{ message: "another loaded document also defines it here", place: taken.header }];
    const message = `output ${path.basename(file)} is defined by two documents`;
    throw new DiagnosticError([error(message, chunk.header, { notes, fix: "give one of them a different file name" })]);
  }

  /** The modules that hold a document's tests: its suite, its examples, and its test files that a framework cannot find on disk. */
  testsOf(name: string, framework: Framework, evenOnDisk = false): string[] {
    const document = canonicalPath(name);
    const found = [...this.projectsFor(document)].find((project) => documentIn(project, document));
    const project = found ?? this.#import(document);
    const suites = suitesOf(project).filter((suite) => suite.document.path === document);
    const outputs = testOutputsOf(project).filter((one) => one.chunk.header.document.path === document);
    return [
      ...suites.map((suite) => suiteFile(suite, framework)),
      ...documentsWithExamples(project).flatMap((one) => (one.path === document ? examplesFile(one, framework) : [])),
      ...outputs.flatMap(({ file }) => (isFile(file) && !evenOnDisk ? [] : file)),
    ];
  }

  /** The stage is that of the selection's own project. Any other is at its last. */
  #open(selection: Selection): Project {
    return this.projects.open(selection).at(selection.root === this.selection.root ? this.selection.stage : undefined);
  }

  #import(document: string): Project {
    this.#catchUp();
    const selection = { root: this.#rootOf(path.dirname(document)) ?? this.selection.root, named: [document] };
    try {
      const project = this.#open(selection);
      // With a list, the whole project around a file has the same answers.
      const isCovered = project.settings.documents && !isForeign(document);
      if (!isCovered && !this.#imported.some(({ named }) => named[0] === document)) this.#imported.push(selection);
      return project;
    } catch (thrown) {
      throw thrown instanceof UsageError ? new DiagnosticError([error(thrown.message, placeOfFile(document))]) : thrown;
    }
  }

  #rootOf(folder: string): string | undefined {
    return this.projects.rootOf(folder) ?? this.#folders.find((start) => isInside(start, folder));
  }

  #catchUp(): void {
    if (this.#revision === this.projects.revision) return;
    this.#revision = this.projects.revision;
    this.#imported = [];
    this.#modules.clear();
  }
}
