import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { withForwardSlashes } from "../../platform/paths.js";
import { modulesOf } from "../../workspace/modules.js";
import { stateFolder } from "../../write/state.js";
import type { Staleness } from "./loaded-outputs.js";
import { feedsOutputs, type Session } from "./session.js";
import type { GraphModule, HotUpdate, ModuleGraph, Server } from "./vite-api.js";

function modulesIn(graph: ModuleGraph, file: string): GraphModule[] {
  return [...(graph.getModulesByFile(withForwardSlashes(file)) ?? [])];
}

/**
 * Follows edits for a dev server. A synced output is updated by Vite itself, when its file changes, so that other
 * plugins see what they would for a plain file. One in memory is updated when its document changes.
 */
export class Updates {
  readonly #session: Session;
  readonly #server: Server;
  /** Each synced script's code when its file last changed. Its markers change with every edit to the prose above. */
  readonly #announced = new Map<string, { code: string | undefined; timestamp?: number; isSame?: boolean }>();
  #stale = new Map<string, Staleness>();

  constructor(session: Session, server: Server) {
    this.#session = session;
    this.#server = server;
    const { workspace, project, failure } = session;
    for (const file of project.settings.sync ? modulesOf(project).keys() : [])
      if (isScript(file) && session.isSynced(file)) this.#announced.set(file, { code: this.#codeOf(file) });
    server.watcher.add([...workspace.documents, ...(project.settings.sync ? [project.root] : [])]);
    // Vue keeps a component's state only if its file was the last one to change.
    server.watcher.unwatch(stateFolder(project.root));
    if (failure && !session.isVitest) session.config?.logger.error(failure.message);
    // Vite's ETag is of the code alone, so a browser would keep the source map of code that has moved.
    server.middlewares.use((request, _response, next) => {
      if (request.headers["if-none-match"] && this.#isOutputUrl(request.url)) delete request.headers["if-none-match"];
      next();
    });
  }

  /** To be awaited before Vite acts on a file's change. */
  async onChange(file: string): Promise<void> {
    const session = this.#session;
    const { workspace } = session;
    const isState = file.split(path.sep).includes(".litmap");
    if (isState || (!feedsOutputs(file) && !session.failure && workspace.projects.ownWrites.explain(file))) return;
    if (!(await session.forget(file))) return;
    const before = session.failure;
    session.sync();
    this.#report(before);
    this.#stale = session.loaded.stale(workspace);
    this.#server.watcher.add(workspace.documents);
    // The next request gets the new source map, though no page is told of code that only moved.
    const { environments } = this.#server;
    for (const { moduleGraph } of environments ? Object.values(environments) : [this.#server])
      for (const output of this.#stale.keys())
        for (const module of modulesIn(moduleGraph, output)) moduleGraph.invalidateModule(module);
  }

  /** The modules to update in one graph. Undefined leaves that to Vite. */
  modulesFor({ file: name, modules, timestamp }: HotUpdate, graph: ModuleGraph): GraphModule[] | undefined {
    const session = this.#session;
    const file = path.resolve(name);
    if (!feedsOutputs(file)) return this.#keepsItsCode(file, timestamp) ? [] : undefined;
    const outputs = [...this.#stale]
      .filter(([output, how]) => how === "failed" || (how === "changed" && !session.isSynced(output)))
      .flatMap(([output]) => modulesIn(graph, output));
    const fixed = session.loaded.importersWithMisses.flatMap((importer) =>
      modulesIn(graph, importer).filter((one) => one.transformResult === null && session.loaded.isFixed(importer)),
    );
    // Tailwind scans documents for classes, and would reload the page for a file that is not a module. So its style sheet
    // is updated in the document's place, and only if code has changed.
    const hasNewCode = [...this.#stale.values()].some((how) => how !== "moved");
    const own =
      !session.isVitest && session.isSource(file)
        ? modules.flatMap((one) => (one.id && one.type !== "asset" ? one : hasNewCode ? [...one.importers] : []))
        : modules;
    return [...new Set([...own, ...outputs, ...fixed])];
  }

  #codeOf(file: string): string | undefined {
    const module = this.#session.workspace.moduleAt(file);
    return module?.errors.length === 0 ? module.expansion.text : undefined;
  }

  /** Vite asks once for each environment, with one timestamp. */
  #keepsItsCode(file: string, timestamp: number): boolean {
    if (!isScript(file) || !this.#session.isSynced(file)) return false;
    const known = this.#announced.get(file);
    if (known?.timestamp === timestamp) return known.isSame === true;
    const code = this.#session.failure ? undefined : this.#codeOf(file);
    const isSame = code !== undefined && code === known?.code;
    this.#announced.set(file, { code, timestamp, isSame });
    return isSame;
  }

  #report(before: Error | undefined): void {
    const { failure, config } = this.#session;
    if (failure) {
      if (failure.message !== before?.message) config?.logger.error(failure.message);
      this.#server.ws.send({ type: "error", err: { message: failure.message, stack: "", plugin: "litmap" } });
      // Any update takes the error off the page.
    } else if (before) this.#server.ws.send({ type: "update", updates: [] });
  }

  #isOutputUrl(url = ""): boolean {
    const { base } = this.#server.config;
    const name = process.getBuiltinModule("node:querystring").unescape(url.replace(/\?.*/, ""));
    const inRoot = name.startsWith(base) ? name.slice(base.length) : name;
    const file = inRoot.startsWith("@fs/") ? path.resolve("/", inRoot.slice(4)) : path.join(this.#session.root, inRoot);
    return this.#session.workspace.moduleAt(file) !== undefined;
  }
}
