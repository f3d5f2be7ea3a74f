// The part of TypeScript 7's API that we use. We do not depend on that release, so its own types are not at hand.
// Guarded by test/external/typescript-releases.test.js
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type ts from "typescript";
import type { Release } from "../release.js";

export interface NativeDiagnostic {
  readonly fileName?: string;
  /** In UTF-16 code units. */
  readonly pos: number;
  readonly end: number;
  readonly code: number;
  readonly category: ts.DiagnosticCategory;
  readonly text: string;
  readonly reportsUnnecessary?: boolean;
  readonly messageChain?: readonly NativeDiagnostic[];
  readonly relatedInformation?: readonly NativeDiagnostic[];
}

interface NativeConfig {
  readonly fileNames: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly projectReferences?: readonly { readonly path: string }[];
  readonly errors: readonly NativeDiagnostic[];
}

export interface NativeProgram {
  getSourceFileNames(): readonly string[];
  getSourceFileMetadata(file: string): { isDefaultLibrary: boolean; isFromExternalLibrary: boolean } | undefined;
  getResolvedModule(file: string, specifier: string, mode: ts.ModuleKind): { resolvedFileName: string } | undefined;
  getSyntacticDiagnostics(files: readonly string[]): readonly NativeDiagnostic[];
  getProgramDiagnostics(): readonly NativeDiagnostic[];
  getGlobalDiagnostics(): readonly NativeDiagnostic[];
  getSemanticDiagnostics(files: readonly string[]): readonly NativeDiagnostic[];
  getDeclarationDiagnostics(files: readonly string[]): readonly NativeDiagnostic[];
  emitToString(): { outputFiles: ReadonlyMap<string, { text: string; sourceFileName?: string }> };
}

/** Says where one specifier leads from the files of one folder. */
export interface FixedImport {
  readonly moduleName: string;
  readonly containingDirectory: string;
  readonly result: { readonly resolvedFileName: string };
}

export interface Resolver {
  resolveModuleName(specifier: string, folder: string): { resolvedModule?: { resolvedFileName: string } };
}

interface SnapshotRequest {
  readonly openProjects?: readonly string[];
  readonly createPrograms?: readonly {
    readonly rootFiles: readonly string[];
    readonly compilerOptions: ts.CompilerOptions;
    readonly options: { readonly moduleResolver: Resolver | undefined };
  }[];
  /** Texts by their paths, which the compiler then need not ask for. */
  readonly fileSystem?: { readonly kind: "layer"; readonly files: Readonly<Record<string, string>> };
}

/** A connection to a compiler process of its own. */
export interface Api {
  readConfigFile(file: string): { config: unknown; error?: NativeDiagnostic };
  parseConfigFile(file: string): NativeConfig;
  parseJsonConfigFileContent(json: object, where: { configDirectory: string }): NativeConfig;
  createModuleResolver(
    options: ts.CompilerOptions,
    fixed?: { moduleResolutions: { fallback: "resolve"; entries: readonly FixedImport[] } },
  ): Resolver;
  createSnapshot(request: SnapshotRequest): {
    readonly operation: { readonly createdPrograms?: readonly NativeProgram[] };
    getConfiguredProject(file: string): { program: NativeProgram } | undefined;
  };
  close(): void;
}

/** The compiler asks these before it goes to the disk. A symbol for an answer sends it there. */
export type FileCallbacks = Record<
  | "readFile"
  | "fileExists"
  | "directoryExists"
  | "getAccessibleEntries"
  | "realpath"
  | "stat"
  | "writeFile"
  | "removeFile",
  symbol | ((file: string) => unknown)
>;

export interface NativeLibrary {
  readonly API: new (options: { cwd: string; fs: FileCallbacks }) => Api;
  readonly serverFS: Readonly<Record<"useOS" | "noop", symbol>>;
}

export async function loadNative({ manifest }: Release): Promise<NativeLibrary> {
  const { resolve } = createRequire(manifest);
  const [{ API }, { serverFS }] = await Promise.all([
    import(pathToFileURL(resolve("typescript/sync")).href),
    import(pathToFileURL(resolve("typescript/fs")).href),
  ]);
  return { API, serverFS };
}
