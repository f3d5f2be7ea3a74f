import path from "node:path";
import type ts from "typescript";
import { lazy } from "../platform/lists.js";
import type { Files } from "./files.js";
import type { Compiler, Release } from "./release.js";
import type { TsDiagnostic } from "./ts-diagnostic.js";

/** A tsconfig, as tsc would read it if the outputs were on disk. */
export interface ParsedConfig {
  readonly options: ts.CompilerOptions;
  readonly errors: readonly TsDiagnostic[];
  readonly fileNames: readonly string[];
  /** Each is a tsconfig, or its folder. */
  readonly references: readonly { readonly path: string }[];
  /** Whether an output is in the tsconfig's folder, and `exclude` leaves it. */
  allows(output: string): boolean;
}

/** Reads settings by the rules of one release. Paths have forward slashes. */
export interface ConfigReader {
  readonly release: Release;
  fileExists(file: string): boolean;
  /** Undefined or empty if the file is not JSON. */
  readJson(file: string): unknown;
  parse(file: string): ParsedConfig;
  /** Takes the `compilerOptions` of a tsconfig in `folder`. */
  convert(options: object, folder: string): ts.CompilerOptions;
}

/** For the releases before 7. */
export function configReader(compiler: Compiler, files: Files): ConfigReader {
  const { ts } = compiler;

  function parse(file: string): ParsedConfig {
    const folder = path.posix.dirname(file);
    let excludes: readonly string[] | undefined;
    const host: ts.ParseConfigHost = {
      ...files,
      readDirectory(...args) {
        excludes = args[2];
        return files.readDirectory(...args);
      },
    };
    const json = ts.readJsonConfigFile(file, files.readFile);
    const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, folder, {}, file);
    const allowed = lazy(() => new Set(files.readDirectory(folder, undefined, excludes, undefined, undefined, false)));
    return {
      options: parsed.options,
      errors: ts.getConfigFileParsingDiagnostics(parsed),
      fileNames: parsed.fileNames,
      references: parsed.projectReferences ?? [],
      allows: (output) => allowed().has(output),
    };
  }

  return {
    release: compiler,
    fileExists: (file) => files.fileExists(file),
    readJson: (file) => ts.readConfigFile(file, files.readFile).config,
    parse,
    convert: (options, folder) => ts.convertCompilerOptionsFromJson(options, folder).options,
  };
}
