import type { Element, ElementContent } from "hast";
import { h } from "hastscript";
import { linkTo, type WeaveContext } from "../context.js";
import type { Found } from "../data.js";
import { type Prose, wordsOf } from "../prose/read.js";
import { type Link, OWN } from "../site.js";

interface Section {
  readonly title: string;
  readonly anchor: string | undefined;
  readonly words: string[];
}

/** The text under each heading. */
function* sectionsOf({ tree, slots, title }: Prose): Generator<Section> {
  let section: Section = { title, anchor: undefined, words: [] };
  for (const node of tree.children as ElementContent[]) {
    const words = wordsOf(node.type === "element" ? node : h("p", node), slots);
    const { tagName = "", properties } = node as Partial<Element>;
    if (/^h[1-6]$/.test(tagName) && words !== title) {
      yield section;
      section = { title: words, anchor: String(properties?.id), words: [] };
    } else section.words.push(words);
  }
  yield section;
}

/** All that a search can find: identifiers, sections, parts of chunks and files. */
export function* searchRecords(context: WeaveContext, documents: readonly Prose[]): Generator<Found> {
  const { site, references, notes, outputs } = context;
  const href = (link: Link): string => site.href(`${OWN}/site.js`, link);
  for (const { name, link, kind } of notes.definitions)
    if (kind !== undefined) yield [name, href(link), kind || "identifier", ""];
  for (const prose of documents) {
    for (const { title, anchor, words } of sectionsOf(prose)) {
      const link = { page: prose.page, anchor: anchor && encodeURIComponent(anchor) };
      yield [title, href(link), anchor ? prose.title : "document", words.join(" ").trim()];
    }
  }
  for (const { document } of documents) {
    for (const entry of references.entriesIn(document)) {
      const lines = entry.runs.map((run) => run.map(({ start, end }) => document.text.slice(start, end)).join(""));
      yield [
        `⟨${entry.chunk.name.replace(/\[\[|\]\]/g, "")}⟩`,
        href(linkTo(context, entry)),
        entry.index === 0 ? "chunk" : `chunk, part ${entry.index + 1}`,
        lines.join(" ").replace(/\s+/g, " "),
      ];
    }
  }
  for (const file of outputs.keys()) yield [site.nameOf(file), href({ page: site.pageOfFile(file) }), "file", ""];
}
