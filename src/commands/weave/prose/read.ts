import path from "node:path";
import GithubSlugger from "github-slugger";
import type { Element, Root } from "hast";
import { toString as textIn } from "hast-util-to-string";
import { h } from "hastscript";
import type { Chunk } from "../../../../tangle/chunk.js";
import { warning } from "../../../../tangle/diagnostic.js";
import { type Document, placeOfLine } from "../../../../tangle/document.js";
import { detectProse, type ProseLanguage } from "../../../../tangle/noweb/prose-marks.js";
import type { Syntax } from "../../../../tangle/syntax.js";
import { syntaxOf } from "../../../../tangle/syntaxes.js";
import type { Entry } from "../../../project/cross-references.js";
import { quotationsIn } from "../../../workspace/prose/quotations.js";
import { linkedNames } from "../code/named.js";
import type { WeaveContext } from "../context.js";
import type { Plan } from "../order/planned.js";
import { withMarkedContainers } from "./containers.js";
import { parseHtml, withSafeHtml } from "./html.js";
import { includeWarnings } from "./includes.js";
import { parseMarkdown } from "./markdown.js";
import { nestContainers } from "./nest.js";
import { Slots, wordsOfPiece } from "./slots.js";
import { ProseSource } from "./source.js";
import { eachElement, type Parsed } from "./tree.js";

type ProseReader = (source: ProseSource, entries: readonly Entry[], options: ProseOptions) => [string[], ProseLanguage];

/** For each syntax: its prose, and the language that this is in. */
const PROSE_READERS: Record<Syntax["name"], ProseReader> = {
  markdown: (source, entries) => [source.ofMarkdown(entries), "markdown"],
  noweb(source, entries, { prose }) {
    const pieces = source.ofNoweb(entries);
    return [pieces, prose ?? detectProse(pieces.join(""))];
  },
};

export interface ProseOptions {
  /** For noweb. By default it is detected. */
  readonly prose: ProseLanguage | undefined;
  readonly allowsHtml: boolean;
}

export interface Heading {
  readonly depth: number;
  readonly text: string;
  readonly anchor: string;
}

/** A document's prose, safe to show, with its chunks still tokens. */
export interface Prose extends Parsed {
  readonly document: Document;
  readonly page: string;
  readonly slots: Slots;
  readonly title: string;
  readonly headings: readonly Heading[];
  /** All that a link may lead to, lines and definitions aside. */
  readonly anchors: ReadonlySet<string>;
}

function asPlainText(pieces: readonly string[]): Parsed {
  return {
    tree: {
      type: "root",
      children: pieces.flatMap((piece) => piece.split(/\n\s*\n/)).map((paragraph) => h("p", paragraph)),
    },
  };
}

/** The words of an element, with names and quoted code as people read them. */
export function wordsOf(node: Root | Element, slots: Slots): string {
  const pieces = slots.split(textIn(node)).map(wordsOfPiece);
  return pieces.join("").replace(/\s+/g, " ").trim();
}

/** A heading that opens a document, and has no equal in it, is its title. */
function promoteTitle(tree: Root): void {
  const [first, ...others] = tree.children.filter((node) => node.type === "element");
  const isEqual = ({ tagName }: Element): boolean => /^h[1-6]$/.test(tagName) && tagName <= (first?.tagName ?? "");
  if (first && /^h[2-6]$/.test(first.tagName) && !others.some(isEqual)) first.tagName = "h1";
}

/** A heading may end in `{#its-id}`. */
function takeGivenId({ tagName, children, properties }: Element): void {
  const last = /^h[1-6]$/.test(tagName) ? children.at(-1) : undefined;
  const given = last?.type === "text" ? / \{:? *#([\w-]+)(?: +\.[\w-]+)* *\}$/.exec(last.value) : null;
  if (last?.type !== "text" || given === null) return;
  last.value = last.value.slice(0, given.index);
  properties.id = given[1];
}

/** Gives each heading an id, as GitHub does. `anchors` has those that are taken, and gets all others. */
function nameHeadings(tree: Root, slots: Slots, anchors: Set<string>): Heading[] {
  const slugger = new GithubSlugger();
  const headings: Heading[] = [];
  eachElement(tree, (element) => {
    takeGivenId(element);
    const {
      properties: { id, name },
      tagName,
    } = element;
    for (const anchor of [id, tagName === "a" ? name : undefined]) if (anchor) anchors.add(String(anchor));
  });
  eachElement(tree, (element) => {
    if (!/^h[1-6]$/.test(element.tagName) || element.properties.id === "footnote-label") return;
    const text = wordsOf(element, slots);
    let anchor = element.properties.id && String(element.properties.id);
    if (!anchor) {
      do anchor = slugger.slug(text || "section");
      while (anchor === "" || anchors.has(anchor));
    }
    anchors.add(anchor);
    element.properties.id = anchor;
    headings.push({ depth: Number(element.tagName[1]), text, anchor });
  });
  return headings;
}

function isIndex(file: string): boolean {
  return /^(?:index|readme)$/i.test(path.parse(file).name);
}

/** `02-getting-started.md` gives "Getting started". An index is named for its folder. */
function titleOfFile(file: string): string {
  const name = (isIndex(file) && path.basename(path.dirname(file))) || path.parse(file).name;
  const words =
    name
      .replace(/^\d+[-_. ]+(?=\p{L})/u, "")
      .replace(/(?<!\d)[-_]+|[-_]+(?!\d)/g, " ")
      .trim() || name;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export async function readProse(
  context: WeaveContext,
  document: Document,
  options: ProseOptions,
  plan: Plan,
  onPiece: (piece: string) => void,
): Promise<Prose> {
  const { project, references, site, warnings } = context;
  const entries = references.entriesIn(document);
  const slots = new Slots();
  const find = (name: string): Chunk | undefined => {
    const chunk = project.program.fullGraph.find(document, name);
    return chunk && references.entriesOf(chunk).length > 0 ? chunk : undefined;
  };
  const links = { find, names: linkedNames(context, document), quotations: quotationsIn(document) };
  const source = new ProseSource(document, links, slots);
  const [pieces, language] = PROSE_READERS[syntaxOf(document.path)?.name ?? "markdown"](source, entries, options);
  if (language === "markdown") warnings.push(...includeWarnings(document));
  let parsed: Parsed;
  try {
    const marked = language === "markdown" ? withMarkedContainers(pieces, slots) : pieces;
    if (language === "latex")
      parsed = (await import("./latex/read.js")).readLatex(context, document, pieces, plan.master, onPiece);
    else parsed = language === "html" ? parseHtml(pieces.join("")) : parseMarkdown(marked, context.parses, onPiece);
    parsed = { ...parsed, tree: withSafeHtml(parsed.tree, options.allowsHtml) };
    if (marked !== pieces) nestContainers(parsed.tree, slots);
  } catch (thrown) {
    // Nesting that overflows the stack, or what the LaTeX parser refuses.
    if (!(thrown instanceof RangeError) && (thrown as Error).name !== "SyntaxError") throw thrown;
    warnings.push(
      warning(
        `cannot parse this document's prose as ${language}, so it is shown as plain text`,
        placeOfLine(document, 0),
      ),
    );
    parsed = asPlainText(pieces);
  }
  if (parsed.title === undefined) promoteTitle(parsed.tree);
  const anchors = new Set(entries.map(({ anchor }) => anchor));
  const headings = nameHeadings(parsed.tree, slots, anchors);
  const given = parsed.title && wordsOf(h("i", parsed.title), slots);
  const title =
    given ||
    headings.find(({ depth }) => depth === 1)?.text ||
    (isIndex(document.path) && plan.lines.find(({ file }) => file)?.file === document.path && plan.title) ||
    plan.lines.find(({ file }) => file === document.path)?.label ||
    titleOfFile(document.path);
  return { ...parsed, document, page: site.pageOfDocument(document.path) as string, slots, title, headings, anchors };
}
