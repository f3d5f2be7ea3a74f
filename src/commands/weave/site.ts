import path from "node:path";
import type { Document } from "../../../tangle/document.js";
import { pathKey } from "../../../tangle/outputs.js";
import { isFile, isInside, realPath, relativePath } from "../../platform/paths.js";

/** A place in the site. `page` is a path from the site's folder, with forward slashes. */
export interface Link {
  readonly page: string;
  readonly anchor?: string | undefined;
}

/** The folder of all that is no document's page or picture. */
export const OWN = "litmap";
export const CHUNKS_PAGE = `${OWN}/chunks.html`;
export const IDENTIFIERS_PAGE = `${OWN}/identifiers.html`;

/** Bytes. A larger plain file gets no page. */
export const LARGEST_SHOWN = 1_000_000;

export const PICTURES = ["svg", "png", "jpg", "jpeg", "gif", "webp", "avif"];

/** What is woven is made to be published, so it takes nothing from outside the project, and nothing hidden. */
export function isPublic(root: string, file: string): boolean {
  const real = realPath(file);
  return isFile(real) && isInside(root, real) && !/(?:^|\/)\.(?!github\/)/.test(relativePath(root, real));
}

/** Part of a URL, as text. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function lineAnchor(line: number): string {
  return `L${line + 1}`;
}

/** Gives each document, output and picture its path in the site. */
export class Site {
  /** The page that `index.html` repeats: the README's, unless a document is named `index`. */
  readonly frontPage: string | undefined;
  /** `index.html`, unless a document has that page. */
  readonly contentsPage: string;
  readonly #root: string;
  readonly #taken = new Set([CHUNKS_PAGE, IDENTIFIERS_PAGE]);
  readonly #documents = new Map<string, string>();
  readonly #files = new Map<string, string>();
  readonly #pictures = new Map<string, string>();
  readonly #drawings = new Map<string, [name: string, bytes: Uint8Array]>();
  readonly #ways = new Map<string, string>();

  constructor(root: string, documents: readonly Document[]) {
    this.#root = root;
    for (const { path: file } of documents) {
      const name = this.nameOf(file);
      this.#documents.set(file, this.#claim(`${name.replace(/\.\w+$/, "")}.html`, `${name}.html`));
    }
    const readme = [...this.#documents.values()].find((page) => /^readme\.html$/i.test(page));
    this.frontPage = this.#taken.has("index.html") ? undefined : readme;
    if (this.frontPage) this.#claim("index.html");
    this.contentsPage = this.#claim("index.html", `${OWN}/contents.html`);
  }

  /** The pages of outputs and plain files that have been asked for, by file. */
  get files(): ReadonlyMap<string, string> {
    return this.#files;
  }

  get pictures(): ReadonlyMap<string, string> {
    return this.#pictures;
  }

  /** The SVG pictures that were made of PDF files. */
  get drawings(): Iterable<[name: string, bytes: Uint8Array]> {
    return this.#drawings.values();
  }

  /** A file's path from the root, as readers see it. */
  nameOf(file: string): string {
    return relativePath(this.#root, file);
  }

  /** Undefined if the document is not woven. */
  pageOfDocument(file: string): string | undefined {
    return this.#documents.get(file);
  }

  pageOfFile(file: string): string {
    if (!this.#files.has(file)) this.#files.set(file, this.#claim(`${OWN}/files/${this.nameOf(file)}.html`));
    return this.#files.get(file) as string;
  }

  /** The page that lists a stage's files, or that of one file as the stage has it. Each call gives a new path. */
  claimStagePage(folder: string, file?: string): string {
    return this.#claim(`${OWN}/stages/${folder}${file === undefined ? "" : `/${this.nameOf(file)}`}.html`);
  }

  pathOfPicture(file: string): string {
    if (!this.#pictures.has(file)) this.#pictures.set(file, this.#claim(this.nameOf(file)));
    return this.#pictures.get(file) as string;
  }

  pathOfDrawing(file: string, bytes: Uint8Array): string {
    const name = this.#drawings.get(file)?.[0] ?? this.#claim(`${OWN}/figures/${this.nameOf(file)}.svg`);
    this.#drawings.set(file, [name, bytes]);
    return name;
  }

  /** The URL of a link, from a page. */
  href(from: string, { page, anchor }: Link): string {
    const fragment = anchor === undefined ? "" : `#${anchor}`;
    if (page === from && fragment) return fragment;
    const key = `${from.slice(0, from.lastIndexOf("/") + 1)}\0${page}`;
    if (!this.#ways.has(key)) {
      const way = path.posix.relative(path.posix.dirname(`/${from}`), `/${page}`);
      this.#ways.set(key, way.split("/").map(encodeURIComponent).join("/"));
    }
    return this.#ways.get(key) + fragment;
  }

  /** The first of these paths that is free, or else the last with a number. None leaves the site. */
  #claim(...wanted: readonly string[]): string {
    const inside = wanted.map((name) => name.replace(/(?<=^|\/)\.\.(?=\/)/g, "up"));
    let found = inside.find((name) => !this.#taken.has(pathKey(name)));
    for (let number = 2; found === undefined || this.#taken.has(pathKey(found)); number++)
      found = (inside.at(-1) as string).replace(/(?:\.\w+)?$/, (extension) => `-${number}${extension}`);
    this.#taken.add(pathKey(found));
    return found;
  }
}
