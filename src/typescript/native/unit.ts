import path from "node:path";
import type ts from "typescript";
import { isDeclaration } from "../../../tangle/script/kind.js";
import { lazy } from "../../platform/lists.js";
import type { Compilation, Job } from "../compilation.js";
import type { Config } from "../config.js";
import type { Programs } from "../programs.js";
import type { Script, TsDiagnostic } from "../ts-diagnostic.js";
import type { FixedImport, NativeProgram } from "./api.js";
import type { Session } from "./session.js";

/** In TypeScript's terms, those of `import`, of `require`, and of either. */
const RESOLUTION_MODES: ts.ModuleKind[] = [99, 1, 0];

/** Every string that may be a specifier, and more. That is harmless: the compiler asks only about the real ones. */
const QUOTED = /(["'`])(?=([\w@./].{0,500}?)\1)/g;

/** One program of TypeScript 7. */
export class NativeUnit implements Compilation {
  readonly config: Config;
  readonly job: Job;
  readonly #programs: Programs;
  readonly #session: Session;
  /** The imports that only we can resolve, by folder and specifier. To be asked about every import would double the time. */
  readonly #fixed = new Map<string, FixedImport>();
  readonly #searched = new Set<string>();
  readonly #compiled = lazy(() => this.#compile());

  constructor(programs: Programs, session: Session, config: Config, job: Job) {
    this.#programs = programs;
    this.#session = session;
    this.config = config;
    this.job = job;
  }

  get #program(): NativeProgram {
    return this.#compiled().program;
  }

  ownFiles(roots?: readonly string[]): Script[] {
    const { own } = this.#compiled();
    // A program of these roots alone holds all that they import.
    const alone = roots && this.#createProgram(roots, { ...this.job.options, noLib: true, lib: undefined, types: [] });
    const reached = alone && new Set(alone.getSourceFileNames());
    return [...own].filter((file) => reached?.has(file) ?? true).map(this.#session.scriptAt);
  }

  declarationFiles(): Script[] {
    const isWanted = (file: string): boolean => isDeclaration(file) && !/\/lib\/lib\.[^/]*$/.test(file);
    return this.#program.getSourceFileNames().filter(isWanted).map(this.#session.scriptAt);
  }

  fileAt(file: string): Script | undefined {
    return this.#compiled().own.has(file) ? this.#session.scriptAt(file) : undefined;
  }

  targetOf(file: string, specifier: string): string | undefined {
    for (const mode of RESOLUTION_MODES) {
      const target = this.#program.getResolvedModule(file, specifier, mode)?.resolvedFileName;
      if (target) return target;
    }
    return undefined;
  }

  syntaxErrors(scripts: readonly Script[]): TsDiagnostic[] {
    return this.#ask("getSyntacticDiagnostics", scripts);
  }

  generalErrors(): TsDiagnostic[] {
    const found = this.#program.getProgramDiagnostics();
    const { file } = this.config;
    if (found.length === 0 || file === undefined) return this.#session.diagnosticsOf(found);
    // Only a program that is made from the tsconfig itself knows where an option stands in it.
    const project = this.#session.api.createSnapshot({ openProjects: [file] }).getConfiguredProject(file);
    const located = project?.program.getProgramDiagnostics() ?? [];
    return this.#session.diagnosticsOf(
      found.map((one) => (one.fileName ? one : (located.find(({ text }) => text === one.text) ?? one))),
    );
  }

  typeErrors(scripts: readonly Script[]): { diagnostics: TsDiagnostic[]; count: number } {
    // This checks the whole program, on all cores, so it comes first.
    const global = this.#session.diagnosticsOf(this.#program.getGlobalDiagnostics());
    return { diagnostics: [...global, ...this.#ask("getSemanticDiagnostics", scripts)], count: scripts.length };
  }

  declarationErrors(scripts: readonly Script[]): TsDiagnostic[] {
    return this.#ask("getDeclarationDiagnostics", scripts);
  }

  emit(scripts: readonly Script[]): Map<string, string>[] {
    if (scripts.length === 0) return [];
    const made = new Map(scripts.map(({ fileName }) => [fileName, new Map<string, string>()]));
    for (const [file, { text, sourceFileName = "" }] of this.#program.emitToString().outputFiles)
      made.get(sourceFileName)?.set(path.basename(file), text);
    return [...made.values()];
  }

  /** To the compiler, an empty list may mean all files. */
  #ask(
    method: `get${"Syntactic" | "Semantic" | "Declaration"}Diagnostics`,
    scripts: readonly Script[],
  ): TsDiagnostic[] {
    const files = scripts.map(({ fileName }) => fileName);
    return files.length > 0 ? this.#session.diagnosticsOf(this.#program[method](files)) : [];
  }

  /** A file that only an import leads to may import a document in its turn, which takes another round. */
  #compile(): { program: NativeProgram; own: ReadonlySet<string> } {
    this.#fixImportsOf(this.job.roots);
    for (;;) {
      const program = this.#createProgram(this.job.roots, this.job.options);
      const roots = new Set(this.job.roots);
      const all = program.getSourceFileNames();
      const own = all.filter((file) => {
        const about = roots.has(file) ? undefined : program.getSourceFileMetadata(file);
        return !about?.isDefaultLibrary && !about?.isFromExternalLibrary;
      });
      const neighbors = all.filter((file) => this.#programs.isOfNeighbor(file));
      if (!this.#fixImportsOf([...own, ...neighbors])) return { program, own: new Set(own) };
    }
  }

  #createProgram(roots: readonly string[], options: ts.CompilerOptions): NativeProgram {
    const { api } = this.#session;
    const moduleResolutions = { fallback: "resolve", entries: [...this.#fixed.values()] } as const;
    const moduleResolver = this.#fixed.size > 0 ? api.createModuleResolver(options, { moduleResolutions }) : undefined;
    return this.#session.createProgram(roots, options, moduleResolver);
  }

  /** Says whether it found any that are new. */
  #fixImportsOf(files: readonly string[]): boolean {
    const before = this.#fixed.size;
    for (const file of files.filter((one) => !this.#searched.has(one))) {
      this.#searched.add(file);
      const { text } = this.#session.scriptAt(file);
      if (!this.#programs.mayHaveOwnImports(file, text)) continue;
      const folder = path.posix.dirname(file);
      const lookUp = (name: string): string | undefined =>
        this.#session.api.createModuleResolver(this.job.options).resolveModuleName(name, folder).resolvedModule
          ?.resolvedFileName;
      for (const [, , moduleName = ""] of text.matchAll(QUOTED)) {
        const { target, fallback } = this.#programs.ownImportOf(moduleName, file);
        const resolvedFileName = target ?? (fallback && (lookUp(moduleName) ?? lookUp(fallback)));
        if (resolvedFileName)
          this.#fixed.set(`${folder}\0${moduleName}`, {
            moduleName,
            containingDirectory: folder,
            result: { resolvedFileName },
          });
      }
    }
    return this.#fixed.size > before;
  }
}
