import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { inheritedSelection } from "../launch/environment.js";
import { DiagnosticError, UsageError } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { canonicalPath, isFile, isInside, realPath } from "../platform/paths.js";
import { findRoot } from "../project/config.js";
import type { Project, Selection } from "../project/project.js";
import { cachingReader } from "../project/readings.js";
import { entryOf, modulesOf, type Served } from "./entry.js";
import { Projects } from "./projects.js";
import { type Framework, suiteFile, suitesOf, testOutputsOf } from "./suites.js";
import { testModule } from "./tests/module.js";

interface Claim extends Served {
  readonly project: Project;
}

function errorsOf({ project, chunk, tests }: Claim): Diagnostic[] {
  return [...new Set((tests?.chunks ?? [chunk]).flatMap((root) => project.errorsOf(root)))];
}

function isSound(claim: Claim): boolean {
  return errorsOf(claim).length === 0;
}

/**
 * Knows which paths are outputs. A document that is run or imported is read as `litmap run` reads it, and its
 * outputs come first. For any other path, the whole project that it lies in is opened.
 */
class Catalog {
  readonly #named = new Map<string, Claim>();
  readonly #others = new Map<string, Claim>();
  readonly #projects = new Projects(cachingReader());
  /** The projects whose modules are among the claims. */
  readonly #claimed = new Set<Project>();
  readonly #roots = new Map<string, string | undefined>();
  readonly #inherited = inheritedSelection();
  /** Taken once, since the program may change its working folder. */
  #startFolder = process.cwd();
  #unopened = this.#inherited?.named.length ? this.#inherited : undefined;

  has(file: string): boolean {
    return this.#find(file) !== undefined;
  }

  /** Undefined if the file is no output. Throws the faults that stand in its way. */
  expansionOf(file: string): Expansion | undefined {
    const claim = this.#find(file);
    if (claim === undefined) return undefined;
    const errors = errorsOf(claim);
    if (errors.length > 0) throw new DiagnosticError(errors);
    const { chunk, tests } = claim;
    return tests
      ? testModule(tests.chunks, tests.framework, file.endsWith("x") ? "tsx" : "ts")
      : expand(chunk, { tracesUses: true });
  }

  /** The path of the module that `litmap run` would choose for a document. */
  entryOf(name: string): string {
    const document = canonicalPath(name);
    this.#openInheritedFor(document);
    const project = this.#openDocument(document);
    const { file, chunk } = entryOf(project, document);
    const claim = this.#named.get(file);
    if (claim === undefined || claim.chunk.parts.some((part) => realPath(part.document.path) === realPath(document)))
      return file;
    const notes = [{ message: "another document that is in use claims it here", place: claim.chunk.header }];
    throw new DiagnosticError([
      error(`output ${path.basename(file)} is claimed by two documents`, chunk.header, { notes }),
    ]);
  }

  /** The modules that hold a document's tests: that of its test chunks, and its test files that a framework cannot find on disk. */
  testsOf(name: string, framework: Framework): string[] {
    const document = canonicalPath(name);
    const whole = this.projectAt(path.dirname(document));
    const isRead = whole.program.readings.some((reading) => reading.document.path === document);
    const project = isRead ? whole : this.#openDocument(document);
    const suites = suitesOf(project).filter((suite) => suite.document.path === document);
    const outputs = testOutputsOf(project).filter(
      ({ file, chunk }) => chunk.header.document.path === document && !isFile(file),
    );
    return [...suites.map((suite) => suiteFile(suite, framework)), ...outputs.map(({ file }) => file)];
  }

  /** The whole project that a folder lies in. */
  projectAt(folder: string): Project {
    return this.#open({ root: this.#rootOf(folder) ?? this.#startFolder, named: [] });
  }

  /** The documents that a module is read with. Undefined for a package's plain file, or one outside every project. */
  projectOf(file: string): Project | undefined {
    return this.#find(file)?.project ?? this.#openAround(file);
  }

  /** Every document that has been read. */
  get documents(): string[] {
    const readings = this.#projects.opened.flatMap(({ program }) => program.readings);
    return [...new Set(readings.map(({ document }) => document.path))];
  }

  /** For a host that works in several folders at once. */
  startFrom(folder: string): void {
    if (folder !== this.#startFolder) this.reset(folder);
  }

  /** Forgets all that is known, for a host that outlives edits. `folder` takes the place of the working folder. */
  reset(folder = this.#startFolder): void {
    for (const known of [this.#named, this.#others, this.#projects, this.#claimed, this.#roots]) known.clear();
    this.#startFolder = folder;
    this.#unopened = this.#inherited?.named.length ? this.#inherited : undefined;
  }

  #find(file: string): Claim | undefined {
    this.#openInheritedFor(file);
    const named = this.#named.get(file);
    if (named && isSound(named)) return named;
    this.#openAround(file);
    // A document that is at fault on its own may be sound among its neighbours.
    const other = this.#others.get(file);
    return named && !(other && isSound(other)) ? named : other;
  }

  #openAround(file: string): Project | undefined {
    const root = isForeign(file) ? undefined : this.#rootOf(path.dirname(file));
    return root === undefined ? undefined : this.#open({ root, named: [] });
  }

  /** A child process that runs only packages' code, as npm does, never reads a document. */
  #openInheritedFor(file: string): void {
    const selection = this.#unopened;
    if (selection === undefined || (isForeign(file) && !selection.named.some(isForeign))) return;
    this.#unopened = undefined;
    this.#open(selection);
  }

  #openDocument(document: string): Project {
    try {
      return this.#open({
        root: this.#rootOf(path.dirname(document)) ?? this.#inherited?.root ?? this.#startFolder,
        named: [document],
      });
    } catch (thrown) {
      throw thrown instanceof UsageError ? new DiagnosticError([error(thrown.message, placeOfFile(document))]) : thrown;
    }
  }

  /** Without a configuration, the root is the folder where this process, or the first of its family, was started. */
  #rootOf(folder: string): string | undefined {
    if (!this.#roots.has(folder)) {
      const starts = [this.#inherited?.root ?? this.#startFolder, this.#startFolder];
      this.#roots.set(folder, findRoot(folder) ?? starts.find((start) => isInside(start, folder)));
    }
    return this.#roots.get(folder);
  }

  #open(selection: Selection): Project {
    const project = this.#projects.open(selection);
    if (this.#claimed.has(project)) return project;
    this.#claimed.add(project);
    const claims = selection.named.length > 0 ? this.#named : this.#others;
    for (const served of modulesOf(project))
      if (!claims.has(served.file)) claims.set(served.file, { ...served, project });
    return project;
  }
}

/** One for each thread. */
export const catalog = new Catalog();
