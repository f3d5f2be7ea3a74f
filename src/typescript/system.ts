// Shows the documents' modules to a TypeScript that another tool runs: tsserver, or the one in typescript-eslint.

import path from "node:path";
import type ts from "typescript";
import { isScript } from "../../tangle/script/kind.js";
import { memoized } from "../platform/lists.js";
import { isInPackage, isInside, realPath, withForwardSlashes } from "../platform/paths.js";
import { type Entries, internalsOf } from "../platform/private-apis/typescript.js";
import type { Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import type { Projects } from "../workspace/projects.js";
import { typedModulesOf } from "./modules.js";
import { Overlay } from "./overlay.js";

/** By revision. */
const realFoldersOf = memoized((_: object) => memoized((folder: string) => realPath(path.resolve(folder))));

/** The modules of all projects, by paths as TypeScript spells them. */
export class SystemOverlay {
  /** The folders that count as a project's root without a configuration. Canonical. */
  readonly folders = new Set<string>();
  /** Whether TypeScript has read any file through it. */
  wasRead = false;
  readonly #projects: () => Projects;
  readonly #overlayOf: (project: Project) => Overlay;

  /** With `hasAllStages`, it also has the last version of each file that a later stage removes. */
  constructor(projects: () => Projects, hasAllStages = false) {
    this.#projects = projects;
    this.#overlayOf = memoized((project: Project) => {
      const earlier = hasAllStages ? project.program.stages.slice(0, -1).map(({ name }) => project.at(name)) : [];
      const outputs = earlier.flatMap((one) => typedModulesOf(one, false)).filter(({ kind }) => kind === "output");
      return new Overlay([...outputs, ...typedModulesOf(project, false)]);
    });
  }

  /** The project that a folder lies in, if any. */
  projectAt(folder: string): Project | undefined {
    return this.#follow(folder).project;
  }

  modulesOf(project: Project): VirtualModule[] {
    return [...this.#overlayOf(project).modules.values()];
  }

  moduleAt(file: string): VirtualModule | undefined {
    const isModule = isScript(file) || /(?<!\/package|\/tsconfig)\.json$/.test(file);
    const { real, project } = isModule ? this.#follow(path.dirname(file)) : {};
    return project && this.#overlayOf(project).modules.get(`${real}/${path.basename(file)}`);
  }

  /** Changes a system so that it reads the modules in place of whatever the disk has there. */
  layOver(compiler: typeof ts, system: ts.System): void {
    const { matchFiles, sys } = internalsOf(compiler);
    const disk = { ...system };
    const realpath = (file: string): string => disk.realpath?.(file) ?? file;
    const entriesOf = (folder: string): Entries => {
      const [onDisk, own] = [sys.getAccessibleFileSystemEntries(folder), this.#entriesOf(folder)];
      const both = (kind: keyof Entries): string[] => [...new Set([...onDisk[kind], ...(own?.[kind] ?? [])])];
      return { files: both("files"), directories: both("directories") };
    };
    system.fileExists = (file) => disk.fileExists(file) || this.moduleAt(file) !== undefined;
    system.readFile = (file, encoding) => {
      this.wasRead = true;
      return this.moduleAt(file)?.expansion.text ?? disk.readFile(file, encoding);
    };
    system.directoryExists = (folder) => disk.directoryExists(folder) || this.#entriesOf(folder) !== undefined;
    system.getDirectories = (folder) => [...entriesOf(folder).directories];
    system.realpath = (file) => this.moduleAt(file)?.posixPath ?? realpath(file);
    system.readDirectory = (folder, extensions, excludes, includes, depth) => {
      const [isCaseSensitive, cwd] = [system.useCaseSensitiveFileNames, system.getCurrentDirectory()];
      return matchFiles(folder, extensions, excludes, includes, isCaseSensitive, cwd, depth, entriesOf, realpath);
    };
  }

  #entriesOf(folder: string): ReturnType<Overlay["entriesOf"]> {
    const { real, project } = this.#follow(folder);
    return project && this.#overlayOf(project).entriesOf(real);
  }

  #follow(folder: string): { real: string; project: Project | undefined } {
    const projects = this.#projects();
    const real = realFoldersOf(projects.revision)(folder);
    const root = isInPackage(real + path.sep)
      ? undefined
      : (projects.rootOf(real) ?? [...this.folders].find((one) => isInside(one, real)));
    return { real: withForwardSlashes(real), project: root === undefined ? root : projects.open({ root, named: [] }) };
  }
}
