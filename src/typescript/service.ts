import type ts from "typescript";
import { modulesOf } from "../workspace/modules.js";
import type { Workspace } from "../workspace/workspace.js";
import { configReader } from "./config-reader.js";
import { Files } from "./files.js";
import { Programs, type ProgramsOptions } from "./programs.js";
import { type Compiler, compilerFor, type Release } from "./release.js";
import { type Surroundings, Unit } from "./unit.js";

export interface ServiceOptions extends ProgramsOptions {
  /** Comments are to be read for hovers too, and not only for errors. */
  readonly readsDocumentation?: boolean;
}

/** Language services over a project, from its own TypeScript 5 or 6, or else from ours. */
export class TypeService extends Programs implements Surroundings {
  readonly compiler: Compiler;
  readonly release: Release;
  /** Why the project's own TypeScript 5 or 6 is not in use, if it has one. */
  readonly notice: string | undefined;
  readonly files: Files;
  readonly registry: ts.DocumentRegistry;
  readonly jsDocParsingMode: ts.JSDocParsingMode;
  version = "0";
  layout = 0;
  #units = new Map<string | undefined, Unit>();
  #shape: string | undefined;

  constructor(workspace: Workspace, options: ServiceOptions = {}) {
    super(workspace, options);
    const { chosen, notice } = compilerFor(workspace.selection.root);
    const { JSDocParsingMode, createDocumentRegistry } = chosen.ts;
    this.compiler = chosen;
    this.release = chosen;
    this.notice = notice;
    this.files = new Files(workspace, chosen.ts);
    this.jsDocParsingMode = options.readsDocumentation
      ? JSDocParsingMode.ParseAll
      : JSDocParsingMode.ParseForTypeErrors;
    this.registry = createDocumentRegistry(this.files.useCaseSensitiveFileNames, this.root, this.jsDocParsingMode);
  }

  get units(): Unit[] {
    return [...this.#units.values()];
  }

  protected refresh(hasMoved: boolean, unsaved: ReadonlyMap<string, string>): void {
    this.version = String(Number(this.version) + 1);
    if (hasMoved || this.#shape !== this.#currentShape(unsaved)) this.#configure();
    this.#shape = this.#currentShape(unsaved);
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
    for (const { config, job } of this.jobs(configReader(this.compiler, this.files))) {
      const key = config.isOfExamples ? `${config.file} examples` : config.file;
      const known = before.get(key);
      this.#units.set(key, known ? Object.assign(known, { config, job }) : new Unit(this, config, job));
    }
    for (const [file, unit] of before) if (!this.#units.has(file)) unit.service.dispose();
  }
}
