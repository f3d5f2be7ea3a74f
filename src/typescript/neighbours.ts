import path from "node:path";
import { isInPackage, realPath, withForwardSlashes } from "../platform/paths.js";
import { findRoot } from "../project/config.js";
import { type Listing, listProject, openProject } from "../project/project.js";
import type { Reader } from "../project/readings.js";
import { modulesFor } from "./modules.js";
import { Overlay } from "./overlay.js";

/** Where a folder really is, and the root of the other project that it lies in, if it lies in one. */
interface Whereabouts {
  readonly folder: string;
  readonly root: string | undefined;
}

/** The other projects that imports lead into, as among the packages of a monorepo. Each is read when it is first reached. */
export class Neighbours {
  readonly #ownRoot: string;
  readonly #read: Reader;
  readonly #folders = new Map<string, Whereabouts | undefined>();
  readonly #opened = new Map<string, { listing: Listing; overlay: Overlay }>();

  constructor(ownRoot: string, read: Reader) {
    this.#ownRoot = ownRoot;
    this.#read = read;
  }

  get overlays(): Overlay[] {
    return Array.from(this.#opened.values(), ({ overlay }) => overlay);
  }

  /** Reads again what has changed. `isOnlyText` says that no file has come or gone. */
  update(isOnlyText: boolean): void {
    if (!isOnlyText) this.#folders.clear();
    for (const [root, { listing }] of this.#opened) this.#open(root, isOnlyText ? listing : undefined);
  }

  /** Follows a folder's links. It gives an overlay if they end in another project, and nothing if in an installed package. */
  locate(name: string): { folder: string; overlay: Overlay | undefined } | undefined {
    if (!this.#folders.has(name)) this.#folders.set(name, this.#find(name));
    const found = this.#folders.get(name);
    if (found === undefined) return undefined;
    const { folder, root } = found;
    return { folder, overlay: root === undefined ? undefined : (this.#opened.get(root)?.overlay ?? this.#open(root)) };
  }

  #find(name: string): Whereabouts | undefined {
    const real = realPath(path.resolve(name));
    if (isInPackage(real + path.sep)) return undefined;
    const root = findRoot(real);
    return { folder: withForwardSlashes(real), root: root === this.#ownRoot ? undefined : root };
  }

  #open(root: string, listing = listProject({ root, named: [] })): Overlay {
    const modules = modulesFor(openProject({ root, named: [] }, this.#read, listing), false);
    const overlay = new Overlay(modules.filter(({ kind }) => kind === "output"));
    this.#opened.set(root, { listing, overlay });
    return overlay;
  }
}
