import path from "node:path";
import type { Element } from "hast";
import { warning } from "../../../../tangle/diagnostic.js";
import { readText } from "../../../platform/decode.js";
import { statOf } from "../../../platform/paths.js";
import { mayPublish, type WeaveContext } from "../context.js";
import { CHUNKS_PAGE, decoded, IDENTIFIERS_PAGE, LARGEST_SHOWN, type Link, PICTURES } from "../site.js";
import { pdfFigure } from "./figures.js";
import { placeOfText } from "./places.js";
import type { Prose } from "./read.js";
import { wordsOfPiece } from "./slots.js";
import { eachElement } from "./tree.js";

const HAS_SCHEME = /^(?:[a-z][a-z\d+.-]*:|[/\\]{2})/i;
/** Warnings for one document. */
const MAX_WARNINGS = 5;

function isPicture(file: string): boolean {
  return PICTURES.includes(path.extname(file).slice(1).toLowerCase());
}

/** Points the links and pictures of one document at their places in the site. What has none stays as text. */
class Linker {
  readonly #context: WeaveContext;
  readonly #prose: Prose;
  readonly #all: ReadonlyMap<string, Prose>;
  #warned = 0;

  constructor(context: WeaveContext, prose: Prose, all: ReadonlyMap<string, Prose>) {
    this.#context = context;
    this.#prose = prose;
    this.#all = all;
  }

  link(element: Element): void {
    const url = String(element.properties.href);
    if (HAS_SCHEME.test(url)) return;
    if (this.#prose.labels && url.startsWith("#label-")) {
      this.#label(element, url.slice(1));
      return;
    }
    const [, name = "", fragment] = /^([^?#]*)(?:\?[^#]*)?(?:#(.+)?)?$/s.exec(url) ?? [];
    const link = this.#find(
      name === "" ? this.#prose.document.path : this.#fileOf(name),
      fragment && decoded(fragment),
      url,
    );
    const chapter = link && element.children.length === 0 ? this.#all.get(this.#fileOf(name)) : undefined;
    if (chapter) element.children = [{ type: "text", value: chapter.title }];
    if (link) element.properties.href = this.#context.site.href(this.#prose.page, link);
    else Object.assign(element, { tagName: "span", properties: { id: element.properties.id } });
  }

  /** LaTeX's labels belong to the whole book. A reference reads as the heading that its label stands under. */
  #label(element: Element, anchor: string): void {
    const home = [this.#prose, ...this.#all.values()].find(({ labels }) => labels?.has(anchor));
    const heading = home?.slots
      .split(home.labels?.get(anchor) ?? "")
      .map(wordsOfPiece)
      .join("");
    if (heading) element.children = [{ type: "text", value: `“${heading}”` }];
    if (home) element.properties.href = this.#context.site.href(this.#prose.page, { page: home.page, anchor });
    else Object.assign(element, { tagName: "span", properties: {} });
  }

  /** A page asks the network for nothing, so a picture from there becomes a link to it. */
  picture(element: Element, isInLink: boolean): void {
    const { src = "", alt } = element.properties;
    const url = String(src);
    const named = this.#fileOf(url.replace(/[?#].*/s, ""));
    // LaTeX leaves out the extension.
    const file = HAS_SCHEME.test(url)
      ? undefined
      : [named, ...PICTURES.map((type) => `${named}.${type}`)].find(
          (one) => isPicture(one) && mayPublish(this.#context, one),
        );
    if (file || url.startsWith("data:")) {
      const source = file
        ? this.#context.site.href(this.#prose.page, { page: this.#context.site.pathOfPicture(file) })
        : url;
      Object.assign(element.properties, { src: source, srcSet: undefined, alt: alt ?? "" });
      return;
    }
    const isRemote = HAS_SCHEME.test(url);
    if (!isRemote && !isInLink && /\.pdf$/i.test(named) && mayPublish(this.#context, named)) {
      Object.assign(element, pdfFigure(this.#context, this.#prose.page, named, String(alt ?? "")));
      return;
    }
    if (!isRemote && url !== "") this.#warn(`cannot find the image ${url} in the project, so it is not shown`, url);
    const properties = isRemote && !isInLink ? { href: url } : undefined;
    Object.assign(element, {
      tagName: properties ? "a" : "span",
      properties: properties ?? {},
      children: [{ type: "text", value: String(alt || url) }],
    });
  }

  #fileOf(name: string): string {
    const base = name.startsWith("/") ? this.#context.project.root : path.dirname(this.#prose.document.path);
    return path.join(base, decoded(name));
  }

  #find(file: string, anchor: string | undefined, url: string): Link | undefined {
    const { site, outputs } = this.#context;
    const stem = file.replace(/\.html$|[\\/]$/, "");
    const names = [file, `${stem}.md`, `${stem}.nw`, path.join(stem, "index.md"), path.join(stem, "README.md")];
    const prose = names.map((name) => this.#all.get(name)).find(Boolean);
    if (prose) {
      const isKnown = anchor === undefined || prose.anchors.has(anchor);
      if (!isKnown) this.#warn(`${site.nameOf(prose.document.path)} has no heading or anchor #${anchor}`, url);
      if (isKnown) return { page: prose.page, anchor: anchor && encodeURIComponent(anchor) };
      return prose === this.#prose ? undefined : { page: prose.page };
    }
    const index = [CHUNKS_PAGE, IDENTIFIERS_PAGE].find((page) => url === `/${page}`);
    if (index) return { page: index };
    if (outputs.has(file)) return { page: site.pageOfFile(file) };
    if (mayPublish(this.#context, file)) {
      if (isPicture(file) || /\.pdf$/i.test(file)) return { page: site.pathOfPicture(file) };
      if ((statOf(file)?.size ?? 0) < LARGEST_SHOWN && readText(file).document) return { page: site.pageOfFile(file) };
    }
    if (statOf(file) === undefined) this.#warn(`broken link: ${url} does not exist`, url);
    return undefined;
  }

  #warn(message: string, url: string): void {
    if (++this.#warned > MAX_WARNINGS) return;
    const fix =
      this.#warned === MAX_WARNINGS
        ? `only the first ${MAX_WARNINGS} broken links and images in a document are reported`
        : undefined;
    this.#context.warnings.push(
      warning(message, placeOfText([this.#prose.document], "url", decoded(url), url), { fix }),
    );
  }
}

/** `all` has the prose of every woven document, by its path. */
export function resolveLinks(context: WeaveContext, prose: Prose, all: ReadonlyMap<string, Prose>): void {
  const linker = new Linker(context, prose, all);
  const pictures: [Element, boolean][] = [];
  eachElement(prose.tree, (element, parent) => {
    const { properties, tagName } = element;
    for (const [key, value] of Object.entries(properties))
      if (typeof value === "string") properties[key] = prose.slots.restore(value);
    if (tagName === "a" && properties.href !== undefined) linker.link(element);
    if (tagName === "img") pictures.push([element, parent.type === "element" && parent.tagName === "a"]);
  });
  // Last, so that what stands in for one is not taken for the author's.
  for (const [element, isInLink] of pictures) linker.picture(element, isInLink);
}
