import type { Element, ElementContent, Root } from "hast";
import { toHtml } from "hast-util-to-html";
import { toString as textIn } from "hast-util-to-string";
import { h } from "hastscript";
import type { Entry } from "../../../project/cross-references.js";
import type { Quotation } from "../../../workspace/examples/blocks.js";
import { coloured, languageNamed } from "../code/highlighter.js";
import type { WeaveContext } from "../context.js";
import { Html } from "../html.js";
import type { Needs } from "../pages/layout.js";
import { asAlert } from "./alerts.js";
import { typeset } from "./maths.js";
import type { Prose } from "./read.js";
import type { Slot } from "./slots.js";

/** How the page shows what was kept from the prose parser. */
export interface Fillers {
  part(entry: Entry): Html;
  quotation(quotation: Quotation): Html;
  inline(slot: Extract<Slot, { kind: "name" | "code" }>, mayLink: boolean): Html;
}

interface Context {
  readonly isInLink: boolean;
  readonly isInCode: boolean;
}

/** Elements whose content is not markup. */
const RAW_TEXT = /^(?:script|style|textarea|pre)$/;

/** How many are rendered at a time. */
const BLOCKS = 200;

function raw({ markup }: Html): ElementContent {
  return { type: "raw", value: markup };
}

function classesOf({ properties: { className } }: Element): string[] {
  return Array.isArray(className) ? className.map(String) : [];
}

class Renderer {
  readonly #needs: Needs;
  readonly shown = new Set<Entry>();
  readonly #context: WeaveContext;
  readonly #prose: Prose;
  readonly #fillers: Fillers;

  constructor(context: WeaveContext, prose: Prose, fillers: Fillers, needs: Needs) {
    this.#needs = needs;
    this.#context = context;
    this.#prose = prose;
    this.#fillers = fillers;
  }

  async children(parent: Pick<Root | Element, "children">, context: Context): Promise<ElementContent[]> {
    const content: ElementContent[] = [];
    for (const node of parent.children) {
      if (node.type === "text") for (const piece of this.#text(node.value, context)) content.push(piece);
      else if (node.type === "element") content.push(await this.#element(asAlert(node) ?? node, context));
    }
    return content;
  }

  #text(text: string, { isInLink, isInCode }: Context): ElementContent[] {
    return this.#prose.slots.split(text).map((piece): ElementContent => {
      if (typeof piece === "string") return { type: "text", value: piece };
      if (piece.kind === "text" || piece.kind === "container" || (piece.kind === "code" && isInCode))
        return { type: "text", value: piece.written };
      if (piece.kind === "quotation") return raw(this.#fillers.quotation(piece.quotation));
      if (piece.kind !== "part") return raw(this.#fillers.inline(piece, !isInLink));
      this.shown.add(piece.entry);
      return raw(this.#fillers.part(piece.entry));
    });
  }

  async #element(element: Element, context: Context): Promise<ElementContent> {
    const { tagName, properties } = element;
    const { slots } = this.#prose;
    const [only, more] = element.children.filter((child) => child.type !== "text" || /\S/.test(child.value));
    const code = tagName === "pre" && !more && only?.type === "element" && only.tagName === "code" ? only : undefined;
    const language = classesOf(code ?? element)
      .find((name) => name.startsWith("language-"))
      ?.slice("language-".length);
    if (language === "math" && (code || tagName === "code")) {
      this.#needs.maths = true;
      return raw(typeset(this.#context, this.#prose, textIn(element), code !== undefined));
    }
    if (RAW_TEXT.test(tagName)) {
      const text = slots.restore(textIn(element));
      if (tagName !== "pre") return { ...element, children: [{ type: "text", value: text }] };
      if (language === "mermaid") {
        this.#needs.diagrams = true;
        return h("figure.diagram", { id: properties.id }, h("pre.mermaid", { tabIndex: 0 }, h("code", text)));
      }
      const kinds = await this.#context.highlighter.kindsOf(text, languageNamed(/[\w+#-]+/.exec(language ?? "")?.[0]));
      return h("pre", { id: properties.id, tabIndex: 0 }, h("code", [raw(coloured(text, kinds))]));
    }
    const inner = { isInLink: context.isInLink || tagName === "a", isInCode: context.isInCode || tagName === "code" };
    const children = await this.children(element, inner);
    const [slot, other] = only?.type === "text" && !more ? slots.split(only.value.trim()) : [];
    const isOnlySlot = typeof slot === "object" && other === undefined;
    const isBlock = isOnlySlot && (slot.kind === "part" || slot.kind === "quotation");
    if (isOnlySlot && ((tagName === "p" && isBlock) || (tagName === "code" && slot.kind === "name")))
      return children.find(({ type }) => type === "raw") as ElementContent;
    if (tagName === "input") properties.ariaLabel ??= properties.checked ? "done" : "not done";
    if (/^h[2-6]$/.test(tagName))
      children.push(
        h("a.anchor", { href: `#${encodeURIComponent(String(properties.id))}`, ariaLabel: "Link to this section" }),
      );
    const made = { ...element, children };
    return tagName === "table" ? h("div.wide", { tabIndex: 0 }, made) : made;
  }
}

/** A document's prose with its chunks in place. One that the prose has swallowed, as in a comment, comes at the end. */
export async function* renderProse(
  context: WeaveContext,
  prose: Prose,
  fillers: Fillers,
  needs: Needs,
): AsyncGenerator<Html> {
  const renderer = new Renderer(context, prose, fillers, needs);
  const { children } = prose.tree;
  for (let at = 0; at < children.length; at += BLOCKS) {
    const made = await renderer.children(
      { children: children.slice(at, at + BLOCKS) },
      { isInLink: false, isInCode: false },
    );
    yield new Html(toHtml(made, { allowDangerousHtml: true }));
  }
  for (const entry of context.references.entriesIn(prose.document))
    if (!renderer.shown.has(entry)) yield fillers.part(entry);
}
