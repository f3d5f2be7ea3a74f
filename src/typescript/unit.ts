import path from "node:path";
import type ts from "typescript";
import type { Compilation, Job } from "./compilation.js";
import type { Config } from "./config.js";
import type { Files } from "./files.js";
import type { Programs } from "./programs.js";
import type { Compiler } from "./release.js";
import type { Script, TsDiagnostic } from "./ts-diagnostic.js";

/** What the units of a workspace share. */
export interface Surroundings extends Pick<Programs, "root" | "ownImportOf"> {
  readonly compiler: Compiler;
  readonly files: Files;
  readonly registry: ts.DocumentRegistry;
  /** Changes with every update. */
  readonly version: string;
  /** Changes when files may have come or gone, so that an import may lead elsewhere. */
  readonly layout: number;
  readonly jsDocParsingMode: ts.JSDocParsingMode;
}

/** One program of a TypeScript before 7, kept up to date. */
export class Unit implements Compilation {
  readonly service: ts.LanguageService;
  config: Config;
  job: Job;
  readonly #around: Surroundings;
  /** For each file, where each of its imports leads. */
  readonly #imports = new Map<string, Map<string, string>>();
  #cache: ts.ModuleResolutionCache | undefined;
  #builder: ts.SemanticDiagnosticsBuilderProgram | undefined;
  #cachedLayout = -1;
  #programLayout = -1;

  constructor(around: Surroundings, config: Config, job: Job) {
    const { files, root, registry, jsDocParsingMode } = around;
    const { ts } = around.compiler;
    this.#around = around;
    this.config = config;
    this.job = job;
    const host: ts.LanguageServiceHost &
      Pick<ts.CompilerHost, "hasInvalidatedResolutions" | "getModuleResolutionCache"> = {
      ...files,
      jsDocParsingMode,
      useCaseSensitiveFileNames: () => files.useCaseSensitiveFileNames,
      getCurrentDirectory: () => root,
      getNewLine: () => "\n",
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getProjectVersion: () => around.version,
      getCompilationSettings: () => this.job.options,
      getScriptFileNames: () => [...this.job.roots],
      getScriptVersion: (file) => files.versionOf(file),
      getScriptSnapshot(file) {
        const text = files.readFile(file);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      hasInvalidatedResolutions: () => this.#programLayout !== around.layout,
      getModuleResolutionCache: () => this.#resolutionCache(),
      resolveModuleNameLiterals: (literals, _file, _redirect, options, source) =>
        literals.map((literal) => this.#resolve(literal, options, source)),
    };
    this.service = ts.createLanguageService(host, registry);
  }

  /** Call this after an update, before the service is asked anything. */
  get program(): ts.Program {
    const program = this.service.getProgram() as ts.Program;
    this.#programLayout = this.#around.layout;
    return program;
  }

  ownFiles(roots?: readonly string[]): ts.SourceFile[] {
    const { program } = this;
    const reached = roots && new Set(roots);
    for (const file of reached ?? [])
      for (const target of this.#imports.get(file)?.values() ?? []) reached?.add(target);
    return program
      .getSourceFiles()
      .filter((source) => reached?.has(source.fileName) ?? true)
      .filter(
        (source) => !program.isSourceFileDefaultLibrary(source) && !program.isSourceFileFromExternalLibrary(source),
      );
  }

  declarationFiles(): ts.SourceFile[] {
    const { program } = this;
    return program.getSourceFiles().filter((one) => one.isDeclarationFile && !program.isSourceFileDefaultLibrary(one));
  }

  fileAt(file: string): ts.SourceFile | undefined {
    return this.program.getSourceFile(file);
  }

  targetOf(file: string, specifier: string): string | undefined {
    return this.#imports.get(file)?.get(specifier);
  }

  /** The files that a file's imports lead to, implied ones too. */
  targetsOf(file: string): string[] {
    return [...(this.#imports.get(file)?.values() ?? [])];
  }

  syntaxErrors(scripts: readonly Script[]): TsDiagnostic[] {
    return this.#sourcesOf(scripts).flatMap((source) => this.program.getSyntacticDiagnostics(source));
  }

  generalErrors(): TsDiagnostic[] {
    return [...this.program.getOptionsDiagnostics(), ...this.program.getGlobalDiagnostics()];
  }

  typeErrors(scripts: readonly Script[], isIncremental: boolean): { diagnostics: TsDiagnostic[]; count: number } {
    const { ts, keepCode } = this.#around.compiler;
    const sources = new Set(this.#sourcesOf(scripts));
    let count = isIncremental ? 0 : sources.size;
    if (isIncremental) {
      const host = { createHash: ts.sys.createHash };
      this.#builder = ts.createSemanticDiagnosticsBuilderProgram(this.program, host, this.#builder);
      while (this.#builder.getSemanticDiagnosticsOfNextAffectedFile(undefined, (one) => !sources.has(one))) count++;
    }
    const checker = (isIncremental && this.#builder) || this.program;
    const diagnostics = [...sources].flatMap((source) => checker.getSemanticDiagnostics(source));
    if (count > 0) keepCode();
    return { diagnostics, count };
  }

  declarationErrors(scripts: readonly Script[]): TsDiagnostic[] {
    return this.#sourcesOf(scripts).flatMap((source) => this.program.getDeclarationDiagnostics(source));
  }

  emit(scripts: readonly Script[]): Map<string, string>[] {
    return this.#sourcesOf(scripts).map((source) => {
      const texts = new Map<string, string>();
      this.program.emit(source, (file, text) => texts.set(path.basename(file), text));
      return texts;
    });
  }

  #sourcesOf(scripts: readonly Script[]): ts.SourceFile[] {
    return scripts.map(({ fileName }) => this.fileAt(fileName) as ts.SourceFile);
  }

  #resolutionCache(): ts.ModuleResolutionCache {
    const { root, layout, compiler } = this.#around;
    if (this.#cache === undefined || this.#cachedLayout !== layout)
      this.#cache = compiler.ts.createModuleResolutionCache(root, (file) => file, this.job.options);
    this.#cachedLayout = layout;
    return this.#cache;
  }

  #resolve(
    literal: ts.StringLiteralLike,
    options: ts.CompilerOptions,
    source: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const { text } = literal;
    const { fileName } = source;
    const { ts } = this.#around.compiler;
    const { target, fallback } = this.#around.ownImportOf(text, fileName);
    const mode = ts.getModeForUsageLocation(source, literal, options);
    const lookUp = (name: string): ts.ResolvedModuleWithFailedLookupLocations =>
      ts.resolveModuleName(name, fileName, options, this.#around.files, this.#resolutionCache(), undefined, mode);
    let found = target
      ? { resolvedModule: { resolvedFileName: target, extension: path.extname(target) } }
      : lookUp(text);
    if (fallback && !found.resolvedModule) found = lookUp(fallback);
    const imports = this.#imports.get(fileName) ?? new Map<string, string>();
    if (found.resolvedModule) imports.set(text, found.resolvedModule.resolvedFileName);
    else imports.delete(text);
    this.#imports.set(fileName, imports);
    return found;
  }
}
