import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Chunk } from "../../tangle/chunk.js";
import { error, isError } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import type { Expansion } from "../../tangle/spans.js";
import { findRoot } from "../project/config.js";
import { entryOf, modulesOf } from "../project/entry.js";
import { inheritedSelection } from "../project/environment.js";
import { FaultError, UsageError } from "../project/errors.js";
import { BUNDLES_URL } from "../project/installation.js";
import { canonicalPath, isInside, realPath } from "../project/paths.js";
import { openProject, type Project, type Selection } from "../project/project.js";
import { cachingReader } from "../project/readings.js";

const OWN_CODE = fileURLToPath(BUNDLES_URL);

/** Files that no document of the user's can stand for: packages, and litmap itself. */
export function isForeign(file: string): boolean {
  return file.includes(`${path.sep}node_modules${path.sep}`) || file.startsWith(OWN_CODE);
}

/** Knows which paths are outputs. Projects are opened as files in them are asked for, and the first to claim a path keeps it. */
export class Catalog {
  readonly #modules = new Map<string, { project: Project; chunk: Chunk }>();
  readonly #projects = new Map<string, Project>();
  readonly #roots = new Map<string, string | undefined>();
  readonly #read = cachingReader();
  readonly #inherited = inheritedSelection();
  /** Taken once, since the program may change its working folder. */
  readonly #startFolder = process.cwd();
  #hasOpenedInherited = false;

  has(file: string): boolean {
    return this.#find(file) !== undefined;
  }

  /** Undefined if the file is no output. Throws the faults that stand in its way. */
  expansionOf(file: string): Expansion | undefined {
    const found = this.#find(file);
    if (found === undefined) return undefined;
    const errors = found.project.errorsOf(found.chunk);
    if (errors.length > 0) throw new FaultError(errors);
    return expand(found.chunk);
  }

  /** The path of the module that `litmap run` would choose for a document. */
  entryOf(name: string): string {
    const document = canonicalPath(name);
    const inherited = this.#inherited?.named.includes(document) ? this.#inherited : undefined;
    try {
      const project = this.#open(inherited ?? { root: this.#rootOf(document) ?? this.#startFolder, named: [document] });
      const errors = project.program.graph.count === 0 ? project.diagnostics.filter(isError) : [];
      if (errors.length > 0) throw new FaultError(errors);
      const { file, chunk } = entryOf(project, document);
      const rival = this.#modules.get(file)?.chunk.header;
      if (
        rival === undefined ||
        this.#modules.get(file)?.chunk.parts.some((part) => realPath(part.document.path) === realPath(document))
      )
        return file;
      const notes = [{ message: "another document that is in use claims it here", place: rival }];
      throw new FaultError([
        error(`output ${path.basename(file)} is claimed by two documents`, chunk.header, { notes }),
      ]);
    } catch (thrown) {
      throw thrown instanceof UsageError ? new FaultError([error(thrown.message, placeOfFile(document))]) : thrown;
    }
  }

  #find(file: string): { project: Project; chunk: Chunk } | undefined {
    const inherited = this.#inherited;
    if (inherited && inherited.named.length > 0 && !this.#hasOpenedInherited && isInside(inherited.root, file)) {
      if (isForeign(file) && !isForeign(inherited.root + path.sep)) return this.#modules.get(file);
      this.#hasOpenedInherited = true;
      this.#open(inherited);
    }
    if (!this.#modules.has(file) && !isForeign(file)) {
      const root = this.#rootOf(file);
      const isRead =
        root === inherited?.root && this.#hasOpenedInherited && this.#open(inherited as Selection).settings.documents;
      if (root !== undefined && !isRead) this.#open({ root, named: [] });
    }
    return this.#modules.get(file);
  }

  /** Without a configuration, the root is the folder where this process, or the first of its family, was started. */
  #rootOf(file: string): string | undefined {
    const folder = path.dirname(file);
    if (!this.#roots.has(folder)) {
      const starts = [this.#inherited?.root ?? this.#startFolder, this.#startFolder];
      this.#roots.set(folder, findRoot(folder) ?? starts.find((start) => isInside(start, folder)));
    }
    return this.#roots.get(folder);
  }

  #open(selection: Selection): Project {
    const key = [selection.root, ...selection.named].join("\0");
    let project = this.#projects.get(key);
    if (project === undefined) {
      project = openProject(selection, this.#read);
      this.#projects.set(key, project);
      for (const { file, chunk } of modulesOf(project))
        if (!this.#modules.has(file)) this.#modules.set(file, { project, chunk });
    }
    return project;
  }
}

/** One for each thread. */
export const catalog = new Catalog();
