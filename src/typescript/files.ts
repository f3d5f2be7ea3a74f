import type ts from "typescript";
import { type Entries, internalsOf } from "../platform/private-apis/typescript.js";
import type { Workspace } from "../workspace/workspace.js";
import { ShownModules } from "./shown-modules.js";

/** The disk as a TypeScript before 7 sees it: with the shown modules laid over it. */
export class Files extends ShownModules implements ts.ParseConfigHost, ts.ModuleResolutionHost {
  readonly useCaseSensitiveFileNames: boolean;
  readonly #internals: ReturnType<typeof internalsOf>;

  constructor(workspace: Workspace, compiler: typeof ts) {
    super(workspace);
    this.#internals = internalsOf(compiler);
    this.useCaseSensitiveFileNames = compiler.sys.useCaseSensitiveFileNames;
  }

  readonly fileExists = (file: string): boolean =>
    this.hasFile(file) || (this.#internals.sys.fileExists(file) && !this.isHidden(file));

  readonly readFile = (file: string): string | undefined =>
    this.textOf(file) ?? (this.isHidden(file) ? undefined : this.#internals.sys.readFile(file));

  readonly directoryExists = (folder: string): boolean =>
    this.#internals.sys.directoryExists(folder) || this.hasFolder(folder);

  readonly getDirectories = (folder: string): string[] => [...this.#allEntriesOf(folder, true).directories];

  readonly realpath = (file: string): string => this.moduleAt(file)?.posixPath ?? this.#internals.sys.realpath(file);

  readonly readDirectory = (
    folder: string,
    extensions?: readonly string[],
    excludes?: readonly string[],
    includes?: readonly string[],
    depth?: number,
    seesDisk = true,
  ): string[] => {
    const entriesOf = (inner: string): Entries => this.#allEntriesOf(inner, seesDisk);
    return this.#internals.matchFiles(
      folder,
      extensions,
      excludes,
      includes,
      this.useCaseSensitiveFileNames,
      folder,
      depth,
      entriesOf,
      this.realpath,
    );
  };

  #allEntriesOf(folder: string, seesDisk: boolean): Entries {
    const disk = seesDisk ? this.#internals.sys.getAccessibleFileSystemEntries(folder) : undefined;
    const own = this.entriesOf(folder);
    const both = (kind: keyof Entries): string[] => [...new Set([...(disk?.[kind] ?? []), ...(own?.[kind] ?? [])])];
    const files = both("files").filter((name) => !this.isHidden(`${folder}/${name}`));
    return { files, directories: both("directories") };
  }
}
