import path from "node:path";
import ts from "typescript";
import { unlessDiagnostics } from "../platform/errors.js";
import { canonicalPath, isFile, withForwardSlashes } from "../platform/paths.js";
import { withOptions } from "../platform/private-apis/typescript.js";
import type { Project } from "../project/project.js";
import { entryIn } from "../workspace/entry.js";
import { modulesOf, type VirtualModule } from "../workspace/modules.js";
import { ownSourceOf } from "../workspace/resolve.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Config, configsOf } from "./config.js";
import { Files } from "./files.js";
import { typedExamplesOf, typedModulesOf } from "./modules.js";
import { type Job, type Surroundings, Unit } from "./unit.js";

export interface ServiceOptions {
  readonly jobOf?: (config: Config) => Job;
  /** Comments are to be read for hovers too, and not only for errors. */
  readonly readsDocumentation?: boolean;
  /** Chunks that nothing refers to are modules too, and a named document is read with no search of the root. */
  readonly isForEditor?: boolean;
  /** Examples are modules too. In an editor they are by default. */
  readonly checksExamples?: boolean;
}

/** Nothing is emitted, so where it would go cannot be wrong, nor can a test that lies elsewhere. */
function checkingJob({ included, others, options }: Config): Job {
  const unplaced = { rootDir: undefined, outDir: undefined, declarationDir: undefined, tsBuildInfoFile: undefined };
  const unemitted = { composite: false, incremental: false, emitDeclarationOnly: false, noEmit: true };
  const declaration = options.declaration || options.composite;
  return { roots: [...included, ...others], options: withOptions(options, { ...unplaced, ...unemitted, declaration }) };
}

/** TypeScript over a project: its outputs and tests in memory, and its plain files, each under its tsconfig. */
export class TypeService implements Surroundings {
  readonly workspace: Workspace;
  readonly root: string;
  readonly files: Files;
  readonly registry: ts.DocumentRegistry;
  readonly jsDocParsingMode: ts.JSDocParsingMode;
  version = "0";
  layout = 0;
  readonly #isForEditor: boolean;
  readonly #checksExamples: boolean;
  readonly #jobOf: (config: Config) => Job;
  #units = new Map<string | undefined, Unit>();
  #seen: { revision: object; layout: number; shape: string } | undefined;

  constructor(workspace: Workspace, options: ServiceOptions = {}) {
    const { jobOf = checkingJob, readsDocumentation, isForEditor = false, checksExamples = isForEditor } = options;
    this.workspace = workspace;
    this.root = withForwardSlashes(workspace.selection.root);
    this.files = new Files(workspace);
    this.jsDocParsingMode = readsDocumentation ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseForTypeErrors;
    this.registry = ts.createDocumentRegistry(this.files.useCaseSensitiveFileNames, this.root, this.jsDocParsingMode);
    this.#isForEditor = isForEditor;
    this.#checksExamples = checksExamples;
    this.#jobOf = jobOf;
  }

  get units(): Unit[] {
    return [...this.#units.values()];
  }

  /** Catches up with the workspace, and gives its project. `unsaved` has an editor's scripts, by path. */
  update(unsaved: ReadonlyMap<string, string> = new Map()): Project {
    const { project, projects } = this.workspace;
    const { revision, layout } = projects;
    if (this.#seen?.revision === revision) return project;
    const hasMoved = this.#seen?.layout !== layout;
    this.files.set(this.#modules(), unsaved, hasMoved);
    this.version = String(Number(this.version) + 1);
    if (hasMoved || this.#seen?.shape !== this.#currentShape(unsaved)) this.#configure();
    this.#seen = { revision, layout, shape: this.#currentShape(unsaved) };
    return project;
  }

  moduleAt(file: string): VirtualModule | undefined {
    return this.files.moduleAt(file);
  }

  /** Whether a file is an output of another project. Not all that its chunks feed is known here. */
  isOfNeighbor(file: string): boolean {
    const module = this.moduleAt(file);
    return module !== undefined && !this.files.modules.has(module.posixPath);
  }

  entryOf(document: string): string | undefined {
    const project = isFile(document) ? this.workspace.projectOf(canonicalPath(document)) : undefined;
    return project && unlessDiagnostics(() => entryIn(project, document).posixPath, undefined);
  }

  ownSourceOf(specifier: string, example: string): string | undefined {
    const find = (): string | undefined =>
      ownSourceOf(this.workspace, specifier, path.resolve(example), ["node", "import"]);
    const file = unlessDiagnostics(find, undefined);
    return file && withForwardSlashes(file);
  }

  /** Of the modules with one path, the one that the workspace would load. */
  #modules(): VirtualModule[] {
    const { workspace } = this;
    const { project } = workspace;
    const whole = this.#isForEditor || project.settings.documents ? project : workspace.projectAt(project.root);
    const all = [...new Set([whole, project])].flatMap((one) => typedModulesOf(one, this.#isForEditor));
    if (this.#checksExamples) all.push(...typedExamplesOf(project));
    if (whole === project) return all;
    return all.filter((one) => one.kind !== "output" || workspace.moduleAt(one.file) === one);
  }

  /** All that decides which files there are, and where imports lead, as far as it lies in memory. */
  #currentShape(unsaved: ReadonlyMap<string, string>): string {
    const others = [...this.files.neighbors].flatMap((root) => [...modulesOf(this.workspace.projectAt(root)).values()]);
    const modules = [...this.files.modules.values(), ...others].map(({ posixPath: file, chunk }) => [
      file.endsWith(".json") ? file + this.files.versionOf(file) : file,
      ...new Set(chunk.parts.map(({ document }) => document.path)),
    ]);
    return JSON.stringify([modules, [...unsaved.keys()]]);
  }

  #configure(): void {
    const before = this.#units;
    this.layout++;
    this.#units = new Map();
    const findsPlain = this.workspace.selection.named.length === 0 || !this.#isForEditor;
    for (const config of configsOf(this.workspace, this.files, findsPlain)) {
      const job = this.#jobOf(config);
      const key = config.isOfExamples ? `${config.file} examples` : config.file;
      const known = before.get(key);
      this.#units.set(key, known ? Object.assign(known, { config, job }) : new Unit(this, config, job));
    }
    for (const [file, unit] of before) if (!this.#units.has(file)) unit.service.dispose();
  }
}
