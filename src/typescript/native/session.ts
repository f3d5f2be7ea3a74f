import path from "node:path";
import type ts from "typescript";
import { memoized } from "../../platform/lists.js";
import { isFile, isInside } from "../../platform/paths.js";
import type { ConfigReader, ParsedConfig } from "../config-reader.js";
import type { Release } from "../release.js";
import type { ShownModules } from "../shown-modules.js";
import type { Script, TsDiagnostic } from "../ts-diagnostic.js";
import type { Api, NativeDiagnostic, NativeLibrary, NativeProgram, Resolver } from "./api.js";
import { callbacksOf, scriptOf } from "./files.js";

function chainOf({ text, code, category, messageChain }: NativeDiagnostic): ts.DiagnosticMessageChain {
  return { messageText: text, code, category, next: messageChain?.map(chainOf) };
}

/** A running TypeScript 7. It remembers what it has read, so it serves for one state of the files. */
export class Session implements ConfigReader {
  readonly release: Release;
  readonly api: Api;
  /** The same object for the same file. */
  readonly scriptAt: (file: string) => Script;
  readonly #shown: ShownModules;

  constructor({ API, serverFS }: NativeLibrary, release: Release, root: string, shown: ShownModules) {
    this.release = release;
    this.api = new API({ cwd: root, fs: callbacksOf(shown, serverFS) });
    this.scriptAt = memoized((file: string) => scriptOf(shown, file));
    this.#shown = shown;
  }

  createProgram(
    rootFiles: readonly string[],
    compilerOptions: ts.CompilerOptions,
    moduleResolver?: Resolver,
  ): NativeProgram {
    // To be asked for each in turn would take a third longer.
    const texts = rootFiles.flatMap((file) => {
      const text = this.#shown.textOf(file);
      return text === undefined ? [] : [[file, text] as const];
    });
    const { operation } = this.api.createSnapshot({
      createPrograms: [{ rootFiles, compilerOptions, options: { moduleResolver } }],
      fileSystem: { kind: "layer", files: Object.fromEntries(texts) },
    });
    return operation.createdPrograms?.[0] as NativeProgram;
  }

  diagnosticsOf(diagnostics: readonly NativeDiagnostic[]): TsDiagnostic[] {
    return diagnostics.map((diagnostic) => {
      const { fileName, pos, end, code, category, reportsUnnecessary, relatedInformation = [] } = diagnostic;
      return {
        file: fileName ? this.scriptAt(fileName) : undefined,
        start: Math.max(pos, 0),
        length: end - pos,
        code,
        category,
        messageText: chainOf(diagnostic),
        reportsUnnecessary,
        relatedInformation: this.diagnosticsOf(relatedInformation),
      };
    });
  }

  fileExists(file: string): boolean {
    return this.#shown.hasFile(file) || (isFile(file) && !this.#shown.isHidden(file));
  }

  readJson(file: string): unknown {
    return this.api.readConfigFile(file).config;
  }

  parse(file: string): ParsedConfig {
    const { options, errors, fileNames, projectReferences: references = [] } = this.api.parseConfigFile(file);
    // Its own syntax error is not among those.
    const { error } = this.api.readConfigFile(file);
    const configDirectory = path.posix.dirname(file);
    const allows = (output: string): boolean => {
      // `exclude` is inherited, and applies to `include`.
      const json = { extends: file, files: [], include: [output] };
      return (
        isInside(configDirectory, output) &&
        this.api.parseJsonConfigFileContent(json, { configDirectory }).fileNames.includes(output)
      );
    };
    return { options, errors: this.diagnosticsOf(error ? [error, ...errors] : errors), fileNames, references, allows };
  }

  convert(compilerOptions: object, configDirectory: string): ts.CompilerOptions {
    return this.api.parseJsonConfigFileContent({ compilerOptions, files: [] }, { configDirectory }).options;
  }
}
