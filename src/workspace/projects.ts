import { OwnWrites } from "../platform/files.js";
import { memoized } from "../platform/lists.js";
import { findRoot } from "../project/config.js";
import {
  type Listing,
  listProject,
  openProject,
  type Project,
  type Selection,
  withNothingNamed,
} from "../project/project.js";
import { cachingReader, type Reader } from "../project/readings.js";

/** The projects that have been opened. Each is read once, until it is invalidated. */
export class Projects {
  /** A new object after each invalidation, so that what is derived can be kept by it. */
  revision = {};
  /** Counts the invalidations after which files may have come or gone, or settings changed. */
  layout = 0;
  /** The nearest folder with a configuration. */
  rootOf = memoized(findRoot);
  readonly ownWrites = new OwnWrites();
  readonly #read: Reader;
  readonly #listings = new Map<string, Listing>();
  readonly #projects = new Map<string, Project>();

  constructor(read: Reader = cachingReader()) {
    this.#read = read;
  }

  get opened(): Project[] {
    return [...new Set(this.#projects.values())];
  }

  /** Finds the documents of a project, and reads none. */
  list(selection: Selection): Listing {
    const key = selectionKey(selection);
    const listing = this.#listings.get(key) ?? listProject(selection);
    this.#listings.set(key, listing);
    return listing;
  }

  open(selection: Selection): Project {
    const { root, named, hasExamples, stage } = selection;
    if (stage !== undefined) return this.open({ root, named, hasExamples }).at(stage);
    const key = selectionKey(selection);
    const known = this.#projects.get(key);
    if (known) return known;
    const openWhole = (): Project => this.open({ root, named: [] });
    const project = openProject(selection, this.list(selection), this.#read, openWhole);
    this.#projects.set(key, project);
    // Where documents are listed, naming one reads them all.
    if (project.settings.documents && !this.#projects.has(project.root))
      this.#projects.set(project.root, withNothingNamed(project));
    return project;
  }

  /** `text` says that files were only edited, and none of them holds settings. */
  invalidate(change: "text" | "files" = "files"): void {
    this.revision = {};
    this.#projects.clear();
    if (change === "text") return;
    this.layout++;
    this.#listings.clear();
    this.rootOf = memoized(findRoot);
  }
}

/** The same for all the stages of a selection. */
export function selectionKey({ root, named, hasExamples }: Selection): string {
  return [root, ...named, ...(hasExamples ? [""] : [])].join("\0");
}
