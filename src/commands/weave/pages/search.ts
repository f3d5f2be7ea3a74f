import type { Element, ElementContent } from "hast";
import { h } from "hastscript";
import type { Found } from "../data.js";
import { type Prose, wordsOf } from "../prose/read.js";
import { type Link, OWN } from "../site.js";
import { linkTo, type Weaving } from "../weaving.js";

/** The text under each heading. */
function sectionsOf({ tree, slots, title }: Prose): { title: string; anchor: string | undefined; words: string[] }[] {
  const sections = [{ title, anchor: undefined as string | undefined, words: [] as string[] }];
  for (const node of tree.children as ElementContent[]) {
    const words = wordsOf(node.type === "element" ? node : h("p", node), slots);
    const { tagName = "", properties } = node as Partial<Element>;
    if (/^h[1-6]$/.test(tagName) && words !== title)
      sections.push({ title: words, anchor: String(properties?.id), words: [] });
    else sections.at(-1)?.words.push(words);
  }
  return sections;
}

/** All that a search can find: sections, parts of chunks, identifiers and files. */
export function searchRecords(weaving: Weaving, documents: readonly Prose[]): Found[] {
  const { site, references, notes, outputs } = weaving;
  const href = (link: Link): string => site.href(`${OWN}/site.js`, link);
  const sections = documents.flatMap((prose) =>
    sectionsOf(prose).map(
      ({ title, anchor, words }): Found => [
        title,
        href({ page: prose.page, anchor: anchor && encodeURIComponent(anchor) }),
        anchor ? prose.title : "document",
        words.join(" ").trim(),
      ],
    ),
  );
  const parts = documents.flatMap(({ document }) =>
    references.entriesIn(document).map((entry): Found => {
      const code = entry.runs
        .map((run) => run.map(({ start, end }) => document.text.slice(start, end)).join(""))
        .join(" ");
      return [
        `⟨${entry.chunk.name.replace(/\[\[|\]\]/g, "")}⟩`,
        href(linkTo(weaving, entry)),
        entry.index === 0 ? "chunk" : `chunk, part ${entry.index + 1}`,
        code.replace(/\s+/g, " "),
      ];
    }),
  );
  const names = notes.definitions.flatMap(({ name, link, kind }): Found[] =>
    kind === undefined ? [] : [[name, href(link), kind || "identifier", ""]],
  );
  const files = Array.from(
    outputs.keys(),
    (file): Found => [site.nameOf(file), href({ page: site.pageOfFile(file) }), "file", ""],
  );
  return [...names, ...sections, ...parts, ...files];
}
