import path from "node:path";
import { isTypeScript } from "../../tangle/script/kind.js";
import { DOCUMENT_EXTENSIONS, isDocument } from "../../tangle/syntaxes.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { canonicalPath, isFile, withForwardSlashes } from "../platform/paths.js";
import { withOptions } from "../platform/private-apis/typescript.js";
import type { Project } from "../project/project.js";
import { entryIn } from "../workspace/entry.js";
import { isExampleFile } from "../workspace/examples/blocks.js";
import { manifestOf } from "../workspace/manifest.js";
import type { VirtualModule } from "../workspace/modules.js";
import { isPathSpecifier, ownSourceOf } from "../workspace/resolve.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Compilation, Job } from "./compilation.js";
import { type Config, configsOf } from "./config.js";
import type { ConfigReader } from "./config-reader.js";
import { typedCommentsOf, typedExamplesOf, typedModulesOf } from "./modules.js";
import type { Compiler, Release } from "./release.js";
import type { ShownModules } from "./shown-modules.js";

const NAMES_DOCUMENT = new RegExp(`(?:\\${DOCUMENT_EXTENSIONS.join("|\\")})["'\`]`, "i");

export interface ProgramsOptions {
  readonly jobOf?: (config: Config, release: Release) => Job;
  /** Chunks that nothing refers to are modules too, and a named document is read with no search of the root. */
  readonly isForEditor?: boolean;
  /** Examples are modules too. In an editor they are by default. */
  readonly checksExamples?: boolean;
}

/** What we know better than TypeScript about an import. */
export interface OwnImport {
  /** The file that it leads to. */
  readonly target?: string | undefined;
  /** A specifier to try if TypeScript finds nothing for the real one. */
  readonly fallback?: string;
}

/** "File is not under 'rootDir'", and "'rootDir' must be explicitly set". */
export const ROOT_DIR_CODES: readonly number[] = [6059, 5011];

/** Nothing is emitted, so a test may lie outside `rootDir`. That and `outDir` stay: they lead from `exports` to sources. */
function checkingJob({ included, others, options }: Config): Job {
  const unemitted = { composite: false, incremental: false, tsBuildInfoFile: undefined, emitDeclarationOnly: false };
  const declaration = options.declaration || options.composite;
  return {
    roots: [...included, ...others],
    options: withOptions(options, { ...unemitted, noEmit: true, declaration }),
    ignoredCodes: ROOT_DIR_CODES,
  };
}

/** Any release of TypeScript over a project: its outputs and tests in memory, and its plain files, each under its tsconfig. */
export abstract class Programs {
  /** That of the stage which is shown. */
  workspace: Workspace;
  readonly root: string;
  /** The one that checks and emits. */
  abstract readonly release: Release;
  /** One that runs in this process. */
  abstract readonly compiler: Compiler;
  abstract readonly files: ShownModules;
  abstract readonly units: readonly Compilation[];
  readonly #isForEditor: boolean;
  readonly #checksExamples: boolean;
  readonly #jobOf: (config: Config, release: Release) => Job;
  #unsaved: ReadonlyMap<string, string> = new Map();
  #seen: { project: Project; layout: number } | undefined;

  constructor(workspace: Workspace, options: ProgramsOptions) {
    const { jobOf = checkingJob, isForEditor = false, checksExamples = isForEditor } = options;
    this.workspace = workspace;
    this.root = withForwardSlashes(workspace.selection.root);
    this.#isForEditor = isForEditor;
    this.#checksExamples = checksExamples;
    this.#jobOf = jobOf;
  }

  /**
   * Catches up with the workspace, or changes to that of another stage, and gives its project. Files that are the same
   * in both are not parsed again. `unsaved` has an editor's scripts, by path.
   */
  update(workspace = this.workspace, unsaved = this.#unsaved): Project {
    const { project, projects } = workspace;
    const { layout } = projects;
    [this.workspace, this.#unsaved] = [workspace, unsaved];
    if (this.#seen?.project === project) return project;
    const hasMoved = this.#seen?.layout !== layout;
    this.files.set(workspace, this.#modules(), unsaved, hasMoved);
    this.refresh(hasMoved, unsaved);
    this.#seen = { project, layout };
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

  /** An import of a document stands for its module, and an example means the sources by its own package's name. */
  ownImportOf(specifier: string, importer: string): OwnImport {
    const { workspace } = this;
    if (isPathSpecifier(specifier) && isDocument(specifier))
      return { target: this.#entryOf(path.resolve(path.dirname(importer), specifier)) };
    if (!isExampleFile(importer)) return {};
    const example = path.resolve(importer);
    const own = unlessDiagnostics(() => ownSourceOf(workspace, specifier, example, ["node", "import"]), undefined);
    if (own === undefined) return {};
    if (isTypeScript(own)) return { target: withForwardSlashes(own) };
    // TypeScript lets a package import itself only if it has `exports`. Its folder leads to its `types`.
    const manifest = manifestOf(workspace, example);
    return { fallback: withForwardSlashes(manifest?.name === specifier ? `${manifest.folder}/` : own) };
  }

  /** False if `ownImportOf` is sure to have no answer for any specifier in a file's text. */
  mayHaveOwnImports(file: string, text: string): boolean {
    return isExampleFile(file) || NAMES_DOCUMENT.test(text);
  }

  /** Brings the units up to date with `files`. With `hasMoved`, files may have come or gone on disk. */
  protected abstract refresh(hasMoved: boolean, unsaved: ReadonlyMap<string, string>): void;

  protected jobs(reader: ConfigReader): { config: Config; job: Job }[] {
    const findsPlain = this.workspace.selection.named.length === 0 || !this.#isForEditor;
    const configs = configsOf(this.workspace, reader, this.files.modules.values(), findsPlain);
    return configs.map((config) => ({ config, job: this.#jobOf(config, this.release) }));
  }

  #entryOf(document: string): string | undefined {
    const project = isFile(document) ? this.workspace.projectOf(canonicalPath(document)) : undefined;
    return project && unlessDiagnostics(() => entryIn(project, document).posixPath, undefined);
  }

  /** Of the modules with one path, the one that the workspace would load. */
  #modules(): VirtualModule[] {
    const { workspace } = this;
    const { project } = workspace;
    const whole = this.#isForEditor || project.settings.documents ? project : workspace.projectAt(project.root);
    const all = [...new Set([whole, project])].flatMap((one) => typedModulesOf(one, this.#isForEditor));
    if (this.#checksExamples) all.push(...typedExamplesOf(project));
    if (this.#checksExamples && !this.#isForEditor) all.push(...typedCommentsOf(workspace));
    if (whole === project) return all;
    return all.filter((one) => one.kind !== "output" || workspace.moduleAt(one.file) === one);
  }
}
