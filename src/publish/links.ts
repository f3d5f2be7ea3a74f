// Where the parts of a program are, once its documents are woven to Markdown.

import path from "node:path";
import type { Document, Place } from "../../tangle/document.js";
import { detectProse, type ProseLanguage } from "../../tangle/noweb/prose-marks.js";
import { proseOf } from "../../tangle/prose-names.js";
import type { Reading } from "../../tangle/syntax.js";
import { readText } from "../platform/decode.js";
import { unlessSystemError } from "../platform/errors.js";
import { hashOf } from "../platform/hash.js";
import { lazy } from "../platform/lists.js";
import { relativePath } from "../platform/paths.js";
import { CrossReferences, type Entry, wovenDocuments } from "../project/cross-references.js";
import type { Project } from "../project/project.js";
import { urlOfPath } from "./text.js";

function isConvertible(reading: Reading, prose: ProseLanguage | undefined): boolean {
  const text = (): string =>
    proseOf(reading)
      .map(({ start, end }) => reading.document.text.slice(start, end))
      .join("");
  return reading.rules !== "noweb" || (prose ?? detectProse(text())) === "markdown";
}

/** Some site generators put the fragment of a link through their rule for headings, so it must already obey that. */
export function anchorOf({ anchor }: Entry): string {
  const numbered = anchor.replace(/--(\d+)$/, "-part-$1");
  const plain = numbered.normalize("NFKD").replace(/\p{M}/gu, "").replace(/[_-]+/g, "-").replace(/-$/, "");
  return plain === numbered && !/-part-\d+$/.test(anchor) ? plain : `${plain}-${hashOf(anchor).slice(0, 4)}`;
}

/** Where the root's files are on GitHub, if its `package.json` says so. */
function browsingUrl(root: string): string | undefined {
  let repository: { url?: unknown; directory?: unknown } | string | undefined;
  try {
    ({ repository } = JSON.parse(
      unlessSystemError(() => readText(path.join(root, "package.json")).document?.text) ?? "{}",
    ));
  } catch {
    return undefined;
  }
  const { url, directory = "" } = typeof repository === "string" ? { url: repository } : (repository ?? {});
  const name = /(?:^|github(?:\.com)?[:/])([\w.-]+\/[\w.-]+?)(?:\.git)?$/.exec(String(url))?.[1];
  return name && `https://github.com/${path.posix.join(name, "blob/HEAD", urlOfPath(String(directory)))}`;
}

export class Links {
  readonly references: CrossReferences;
  /** For each document that can be woven, its own path or, for noweb, that of its Markdown. */
  readonly files = new Map<Document, string>();
  /** The noweb documents whose prose is not Markdown. */
  readonly leftOut: Document[] = [];
  readonly #root: string;
  readonly #repository: () => string | undefined;

  constructor(project: Project, prose?: ProseLanguage) {
    const documents = wovenDocuments(project);
    this.references = new CrossReferences(project.program, documents);
    this.#root = project.root;
    this.#repository = lazy(() => browsingUrl(project.root));
    const [woven, taken] = [new Set(documents), new Set(project.listing.files)];
    for (const reading of project.program.readings.filter(({ document }) => woven.has(document))) {
      const { document } = reading;
      const converted = document.path.replace(/\.\w+$/, ".md");
      if (!isConvertible(reading, prose)) this.leftOut.push(document);
      else if (reading.rules !== "noweb") this.files.set(document, document.path);
      else this.files.set(document, taken.has(converted) ? `${document.path}.md` : converted);
    }
  }

  toDocument(from: Document, to: Document): string | undefined {
    const file = this.files.get(to);
    return file && urlOfPath(relativePath(path.dirname(from.path), file).replace(/^(?!\.\.\/)/, "./"));
  }

  toEntry(from: Document, entry: Entry): string | undefined {
    const page = entry.part.document === from ? "" : this.toDocument(from, entry.part.document);
    return page === undefined ? undefined : `${page}#${anchorOf(entry)}`;
  }

  /** A place in a chunk, in another document, or in a plain file. No site has a page for the last, but GitHub may. */
  toPlace(from: Document, { document, start }: Pick<Place, "document" | "start">): string | undefined {
    const entry = this.references.entryAt(document, start);
    if (entry) return this.toEntry(from, entry);
    const woven = [...this.files.keys()].find((one) => one.path === document.path);
    if (woven) return this.toDocument(from, woven);
    const line = start > 0 ? `#L${document.lines.lineAt(start) + 1}` : "";
    return this.#repository()?.concat(`/${urlOfPath(relativePath(this.#root, document.path))}${line}`);
  }
}
