import path from "node:path";
import ts from "typescript";
import { isTypeScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { isExampleFile } from "../workspace/examples/blocks.js";
import type { Config } from "./config.js";
import type { Files } from "./files.js";

/** What the units of a workspace share. */
export interface Surroundings {
  readonly root: string;
  readonly files: Files;
  readonly registry: ts.DocumentRegistry;
  /** Changes with every update. */
  readonly version: string;
  /** Changes when files may have come or gone, so that an import may lead elsewhere. */
  readonly layout: number;
  readonly jsDocParsingMode: ts.JSDocParsingMode;
  /** The module that an import of a document stands for. */
  entryOf(document: string): string | undefined;
  /** The file that an example means by its own package's name. */
  ownSourceOf(specifier: string, example: string): string | undefined;
}

/** What to compile, and how. */
export interface Job {
  readonly roots: readonly string[];
  readonly options: ts.CompilerOptions;
}

/** One TypeScript program, kept up to date. */
export class Unit {
  readonly service: ts.LanguageService;
  config: Config;
  job: Job;
  readonly #around: Surroundings;
  /** For each file, where each of its imports leads. */
  readonly #imports = new Map<string, Map<string, string>>();
  #cache: ts.ModuleResolutionCache | undefined;
  #cachedLayout = -1;
  #programLayout = -1;

  constructor(around: Surroundings, config: Config, job: Job) {
    const { files, root, registry, jsDocParsingMode } = around;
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

  /** The files that people wrote, of those that `roots` import at any depth, and of `roots` themselves. */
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

  targetOf(file: string, specifier: string): string | undefined {
    return this.#imports.get(file)?.get(specifier);
  }

  #resolutionCache(): ts.ModuleResolutionCache {
    const { root, layout } = this.#around;
    if (this.#cache === undefined || this.#cachedLayout !== layout)
      this.#cache = ts.createModuleResolutionCache(root, (file) => file, this.job.options);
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
    const namesDocument = isDocument(text) && ts.isExternalModuleNameRelative(text);
    const own = isExampleFile(fileName) ? this.#around.ownSourceOf(text, fileName) : undefined;
    const ownSource = own !== undefined && isTypeScript(own) ? own : undefined;
    const entry = namesDocument ? this.#around.entryOf(path.resolve(path.dirname(fileName), text)) : ownSource;
    const mode = ts.getModeForUsageLocation(source, literal, options);
    const lookUp = (name: string): ts.ResolvedModuleWithFailedLookupLocations =>
      ts.resolveModuleName(name, fileName, options, this.#around.files, this.#resolutionCache(), undefined, mode);
    let found = entry ? { resolvedModule: { resolvedFileName: entry, extension: path.extname(entry) } } : lookUp(text);
    // TypeScript lets a package import itself only if it has `exports`. Its folder leads to its `types`.
    if (own && !found.resolvedModule) {
      const manifest =
        /^(?:@[^/]+\/)?[^/]+$/.test(text) &&
        ts.findConfigFile(path.posix.dirname(fileName), this.#around.files.fileExists, "package.json");
      found = lookUp(manifest ? `${path.posix.dirname(manifest)}/` : own);
    }
    const imports = this.#imports.get(fileName) ?? new Map<string, string>();
    if (found.resolvedModule) imports.set(text, found.resolvedModule.resolvedFileName);
    else imports.delete(text);
    this.#imports.set(fileName, imports);
    return found;
  }
}
