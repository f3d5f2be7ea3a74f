import ts from "typescript";
import { unlessDiagnostics } from "../platform/errors.js";
import { withForwardSlashes } from "../platform/paths.js";
import { openProject, type Project, type Selection } from "../project/project.js";
import { cachingReader, type Reader } from "../project/readings.js";
import { entryOf } from "../workspace/entry.js";
import { type Config, configsOf } from "./config.js";
import { Files } from "./files.js";
import { type Module, modulesFor } from "./modules.js";
import { Neighbours } from "./neighbours.js";
import { type Job, type Surroundings, Unit } from "./unit.js";

export interface WorkspaceOptions {
  readonly jobOf?: (config: Config) => Job;
  /** Comments are to be read for hovers too, and not only for errors. */
  readonly readsDocumentation?: boolean;
  /** Chunks that nothing refers to are modules too, and a named document is read with no search of the root. */
  readonly isForEditor?: boolean;
  readonly read?: Reader;
}

export interface Update {
  /** The project, if the caller has just opened it. */
  readonly project?: Project;
  /** Only the text of documents and scripts has changed since the last update. */
  readonly isOnlyText?: boolean;
  /** Scripts by path, with forward slashes. */
  readonly unsaved?: ReadonlyMap<string, string>;
}

/** Nothing is emitted, so where it would go cannot be wrong, nor can a test that lies elsewhere. */
function checkingJob({ included, others, options }: Config): Job {
  const unplaced = { rootDir: undefined, outDir: undefined, declarationDir: undefined, tsBuildInfoFile: undefined };
  const declaration = options.declaration || options.composite;
  return {
    roots: [...included, ...others],
    options: {
      ...options,
      ...unplaced,
      declaration,
      composite: false,
      incremental: false,
      emitDeclarationOnly: false,
      noEmit: true,
      configFile: options.configFile,
    },
  };
}

/** TypeScript over a project: its outputs and tests in memory, and its plain files, each under its tsconfig. */
export class Workspace implements Surroundings {
  readonly root: string;
  readonly files: Files;
  readonly registry: ts.DocumentRegistry;
  readonly jsDocParsingMode: ts.JSDocParsingMode;
  version = "0";
  layout = 0;
  readonly #selection: Selection;
  readonly #read: Reader;
  readonly #neighbours: Neighbours;
  readonly #isForEditor: boolean;
  readonly #jobOf: (config: Config) => Job;
  readonly #entries = new Map<string, string | undefined>();
  #projects: Project[] = [];
  #units = new Map<string | undefined, Unit>();
  #shape = "";

  constructor(
    selection: Selection,
    { jobOf = checkingJob, readsDocumentation, isForEditor = false, read = cachingReader() }: WorkspaceOptions = {},
  ) {
    this.root = withForwardSlashes(selection.root);
    this.#neighbours = new Neighbours(selection.root, read);
    this.files = new Files(this.#neighbours);
    this.jsDocParsingMode = readsDocumentation ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseForTypeErrors;
    this.registry = ts.createDocumentRegistry(this.files.useCaseSensitiveFileNames, this.root, this.jsDocParsingMode);
    this.#selection = selection;
    this.#read = read;
    this.#isForEditor = isForEditor;
    this.#jobOf = jobOf;
  }

  get units(): Unit[] {
    return [...this.#units.values()];
  }

  /** Reads what has changed, and gives the project. TypeScript does nothing until it is asked. */
  update({
    project = openProject(this.#selection, this.#read),
    isOnlyText = false,
    unsaved = new Map(),
  }: Update = {}): Project {
    const isPartial = project.named.length > 0 && !project.settings.documents && !this.#isForEditor;
    // As in the loader, a named document may import the outputs of the others.
    this.#projects = isPartial ? [project, openProject({ root: project.root, named: [] }, this.#read)] : [project];
    const modules = this.#projects.toReversed().flatMap((one) => modulesFor(one, this.#isForEditor));
    this.#neighbours.update(isOnlyText);
    this.files.set(modules, unsaved);
    this.version = String(Number(this.version) + 1);

    for (const document of this.#entries.keys()) this.#entries.set(document, this.#findEntry(document));
    if (!isOnlyText || this.#shape !== this.#currentShape(unsaved)) this.#configure();
    this.#shape = this.#currentShape(unsaved);
    return project;
  }

  moduleAt(file: string): Module | undefined {
    return this.files.moduleAt(file);
  }

  /** Whether a file is an output of another project. Not all that its chunks feed is known here. */
  isOfNeighbour(file: string): boolean {
    const module = this.moduleAt(file);
    return module !== undefined && !this.#projects.includes(module.project);
  }

  entryOf(document: string): string | undefined {
    if (!this.#entries.has(document)) this.#entries.set(document, this.#findEntry(document));
    return this.#entries.get(document);
  }

  /** All that decides which files there are, and where imports lead, as far as it lies in memory. */
  #currentShape(unsaved: ReadonlyMap<string, string>): string {
    const modules = [this.files, ...this.#neighbours.overlays]
      .flatMap((some) => [...some.modules.keys()])
      .map((file) => (file.endsWith(".json") ? [file, this.files.versionOf(file)] : file));
    return JSON.stringify([modules, [...this.#entries], [...unsaved.keys()]]);
  }

  #configure(): void {
    const { root, named } = this.#selection;
    const before = this.#units;
    this.layout++;
    this.#units = new Map();
    for (const config of configsOf(this.files, root, named.length === 0 || !this.#isForEditor)) {
      const job = this.#jobOf(config);
      const known = before.get(config.file);
      this.#units.set(config.file, known ? Object.assign(known, { config, job }) : new Unit(this, config, job));
    }
    for (const [file, unit] of before) if (!this.#units.has(file)) unit.service.dispose();
  }

  #findEntry(document: string): string | undefined {
    const project = this.#projects.find(({ program }) =>
      program.readings.some((reading) => reading.document.path === document),
    );
    return project && unlessDiagnostics(() => withForwardSlashes(entryOf(project, document).file), undefined);
  }
}
