// Keeps one tsserver's view of the documents and their modules up to date.

import path from "node:path";
import type ts from "typescript";
import { cleanText, Document } from "../../../tangle/document.js";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument, syntaxOf } from "../../../tangle/syntaxes.js";
import { canonicalPath, realPath, withForwardSlashes } from "../../platform/paths.js";
import { CONFIG_FILES } from "../../project/config.js";
import type { Project } from "../../project/project.js";
import { cachingReader } from "../../project/readings.js";
import { SystemOverlay } from "../../typescript/system.js";
import type { VirtualModule } from "../../workspace/modules.js";
import { Projects } from "../../workspace/projects.js";
import { Declarations } from "../../workspace/prose/declarations.js";

/** A pause in changes, after which the documents are read again. */
const PAUSE_MS = 200;

export class Session {
  readonly overlay: SystemOverlay;
  readonly #compiler: typeof ts;
  readonly #service: ts.server.ProjectService;
  readonly #host: ts.server.ServerHost;
  readonly #projects: Projects;
  readonly #watched = new Set<string>();
  /** The texts that tsserver has been given for documents, by its names for them. */
  readonly #shown = new Map<string, string>();
  readonly #files = new WeakMap<ts.server.Project, { revision: object; files: string[] }>();
  #unsaved = new Map<string, string>();
  /** The modules' texts at the last look. */
  #texts = new Map<string, string>();
  #timer: NodeJS.Timeout | undefined;
  #mustReload = false;

  constructor(compiler: typeof ts, { project, serverHost }: ts.server.PluginCreateInfo) {
    const fromDisk = cachingReader();
    this.#projects = new Projects((file, dialect) => {
      const text = this.#unsaved.get(file);
      const reading = text === undefined ? text : syntaxOf(file)?.readWhileTyping(new Document(file, text), dialect);
      return reading ?? fromDisk(file, dialect);
    });
    this.#compiler = compiler;
    this.#service = project.projectService;
    this.#host = serverHost;
    this.overlay = new SystemOverlay(() => this.#projects);
    this.overlay.layOver(compiler, serverHost);
    const { readFile } = serverHost;
    serverHost.readFile = (file, encoding) => this.#shown.get(file) ?? readFile(file, encoding);
  }

  /** Takes on a project of tsserver's. The folder of a tsconfig is a root even if litmap has no configuration. */
  add(project: ts.server.Project): void {
    if (project.projectKind === this.#compiler.server.ProjectKind.Configured)
      this.overlay.folders.add(realPath(path.resolve(project.getCurrentDirectory())));
  }

  /** The outputs that a project's tsconfig includes, and the tests of their documents, which a rename must reach too. */
  filesOf(project: ts.server.Project, isReloading: boolean): string[] {
    const { revision } = this.#projects;
    const known = this.#files.get(project);
    // tsserver asks after each keystroke, and the answer takes a search of the folders.
    const files = known?.revision === revision && !isReloading ? known.files : this.#findFiles(project);
    this.#files.set(project, { revision, files });
    this.#follow();
    return files;
  }

  #findFiles(project: ts.server.Project): string[] {
    const own = this.overlay.projectAt(project.getCurrentDirectory());
    const isConfigured = project.projectKind === this.#compiler.server.ProjectKind.Configured;
    const host = { ...this.#host, onUnRecoverableConfigFileDiagnostic() {} };
    const config = isConfigured
      ? this.#compiler.getParsedCommandLineOfConfigFile(project.getProjectName(), {}, host)
      : undefined;
    const outputs = config?.fileNames.filter((file) => this.overlay.moduleAt(file)) ?? [];
    const imported = project.getFileNames().filter((file) => this.overlay.moduleAt(file)?.kind === "output");
    const isUsed = own !== undefined && isConfigured && (outputs.length > 0 || imported.length > 0);
    const tests = isUsed ? this.overlay.modulesOf(own).filter(({ kind }) => kind === "test") : [];
    return [...outputs, ...tests.map(({ posixPath }) => posixPath)];
  }

  /** `textOf` gives tsserver's text for a plain file, which may be unsaved. */
  declarations(textOf: (file: string) => string | undefined): Declarations {
    return new Declarations(this.#projects, textOf);
  }

  /** The script modules that may hold copies of a document's chunks. */
  modulesBeside(module: VirtualModule): VirtualModule[] {
    return this.overlay.modulesOf(module.project).filter(({ file }) => isScript(file));
  }

  /** The name by which tsserver now knows a document. It turns offsets into lines by its own copy of the text. */
  show({ path: file, text }: Document): string {
    const name = this.#compiler.server.toNormalizedPath(withForwardSlashes(file));
    // TypeScript would take these for line ends.
    const shown = text.replace(/[\u2028\u2029]/g, " ");
    const isStale = this.#shown.get(name) !== shown;
    this.#shown.set(name, shown);
    const info = this.#service.getOrCreateScriptInfoForNormalizedPath(name, false);
    if (isStale && !info?.isScriptOpen()) info?.reloadFromFile();
    return name;
  }

  /** The editor's texts for the documents that it has not saved, by their paths. */
  setUnsaved(texts: Readonly<Record<string, unknown>>): void {
    const entries = Object.entries(texts).flatMap(([file, text]) =>
      typeof text === "string" ? [[canonicalPath(file), cleanText(text)] as const] : [],
    );
    this.#unsaved = new Map(entries);
    this.#schedule();
  }

  /** Reads the documents again, and has tsserver read the modules that have changed. */
  refresh(): void {
    const before = this.#texts;
    this.#projects.invalidate();
    for (const root of this.#watched) this.overlay.projectAt(root);
    this.#texts = this.#textsOf(this.#projects.opened);
    const changed = [...before].filter(([file, text]) => this.#texts.get(file) !== text).map(([file]) => file);
    for (const file of changed) {
      const info = this.#service.getScriptInfo(file);
      if (info && !info.isScriptOpen()) info.reloadFromFile();
      for (const project of info?.containingProjects ?? []) project.refreshDiagnostics();
    }
    if (before.size === this.#texts.size && changed.every((file) => this.#texts.has(file))) return;
    this.#mustReload = true;
    this.#schedule();
  }

  #textsOf(projects: readonly Project[]): Map<string, string> {
    const modules = projects.flatMap((project) => this.overlay.modulesOf(project));
    return new Map(modules.map(({ posixPath, expansion }) => [posixPath, expansion.text]));
  }

  /** Watches the projects that have been read since the last call. */
  #follow(): void {
    const fresh = this.#projects.opened.filter(({ root }) => !this.#watched.has(root));
    for (const [file, text] of this.#textsOf(fresh)) this.#texts.set(file, text);
    for (const { root } of fresh) {
      this.#watched.add(root);
      const changed = (file: string): void => {
        const name = path.basename(file);
        if (isDocument(name) || CONFIG_FILES.includes(name) || path.extname(name) === "") this.#schedule();
      };
      const excludeDirectories = ["node_modules", ".git"].map((name) => `${withForwardSlashes(root)}/**/${name}`);
      this.#host.watchDirectory(root, changed, true, { excludeDirectories });
    }
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      try {
        this.refresh();
        if (!this.#mustReload) return;
        this.#mustReload = false;
        this.#service.reloadProjects();
        for (const project of this.#service.configuredProjects.values()) project.refreshDiagnostics();
      } catch (thrown) {
        this.#service.logger.info(`litmap: ${(thrown as Error).stack}`);
      }
    }, PAUSE_MS).unref();
  }
}
