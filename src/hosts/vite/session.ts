import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { isDocument } from "../../../tangle/syntaxes.js";
import { hostWorkspace } from "../../launch/environment.js";
import { DiagnosticError } from "../../platform/errors.js";
import { withReport } from "../../platform/load-errors.js";
import { QUIET_MS } from "../../platform/quiet.js";
import { CONFIG_FILES } from "../../project/config.js";
import { fileOfOutput, type Project } from "../../project/project.js";
import { starFile } from "../../workspace/modules.js";
import type { Workspace } from "../../workspace/workspace.js";
import { prepareOnLoad, syncOrThrow } from "../../write/sync.js";
import { LoadedOutputs } from "./loaded-outputs.js";
import type { ResolvedConfig } from "./vite-api.js";

export function feedsOutputs(file: string): boolean {
  return isDocument(file) || CONFIG_FILES.includes(path.basename(file));
}

/** What the plugin's hooks share, for one Vite root. */
export class Session {
  readonly root: string;
  readonly workspace: Workspace;
  readonly loaded = new LoadedOutputs();
  readonly isVitest = process.env.VITEST !== undefined;
  /** Pairs of an output and a document that feeds it. Vite resolves the second as if the first imported it. */
  readonly watched = new Set<string>();
  config: ResolvedConfig | undefined;
  /** Whether Vite's scan for packages can be shown outputs that are not on disk. */
  scansOutputs = false;
  /** Whether each test output is a test file of its own, and not one that its document imports. */
  runsAlone: ((file: string) => boolean) | undefined;
  /** Why the last sync failed. */
  failure: Error | undefined;
  readonly #syncedRoots = new Set<string>();

  constructor(root: string) {
    this.root = root;
    const prepare = prepareOnLoad();
    this.workspace = hostWorkspace(root, (workspace, module) => {
      if (module.project.settings.sync) this.#syncedRoots.add(module.project.root);
      prepare(workspace, module);
    });
  }

  get project(): Project {
    return this.workspace.projectAt(this.root);
  }

  /** Whether a file is an output that sync keeps on disk. A document's tests and its `*` chunk never are. */
  isSynced(file: string): boolean {
    const module = this.workspace.moduleAt(file);
    if (module?.kind !== "output" || !module.project.settings.sync) return false;
    const { project, chunk } = module;
    const isStar = chunk.parts.some(({ document }) => starFile(document, chunk) === file);
    return !isStar || project.program.outputs.some((output) => fileOfOutput(project, output) === file);
  }

  /** Whether a file is a document with chunks. */
  isSource(file: string): boolean {
    return this.project.program.readings.some(({ document, parts }) => document.path === file && parts.count > 0);
  }

  /** Drops what was read before a file changed. Gives whether the outputs may differ now, once the file is saved. */
  async forget(file: string): Promise<boolean> {
    this.workspace.projects.invalidate();
    if (!feedsOutputs(file) && !this.isSynced(file)) return false;
    await setTimeout(QUIET_MS);
    this.workspace.projects.invalidate();
    return true;
  }

  /** Writes the outputs of the root's project, and of the others that modules came from. Sets `failure`. */
  sync(): void {
    const others = Array.from(this.#syncedRoots, (root) => this.workspace.projectAt(root));
    this.failure = undefined;
    try {
      for (const project of new Set([this.project, ...others])) syncOrThrow(this.workspace, project);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      this.failure = withReport(new Error(), thrown.diagnostics);
    }
  }
}
