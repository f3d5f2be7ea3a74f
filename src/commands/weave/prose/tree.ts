import type { Element, ElementContent, Root } from "hast";

/** What a reader makes of prose. The tree may hold raw HTML, and tokens of `Slots`. */
export interface Parsed {
  readonly tree: Root;
  readonly title?: string | undefined;
  readonly author?: string | undefined;
  /** The human one. */
  readonly language?: string | undefined;
  /** LaTeX's: the heading that each label stands under, by the label's anchor. */
  readonly labels?: ReadonlyMap<string, string>;
  /** TeX's, for the maths. */
  readonly macros?: Record<string, string>;
}

const BLOCKS = /^(?:p|h[1-6]|[uod]l|pre|table|blockquote|div|figure|hr|section|details|center)$/;

/** Marks the end of a paragraph in a list of content. */
export const PARAGRAPH_END: ElementContent = { type: "comment", value: "paragraph" };

export function isBlock(node: ElementContent): boolean {
  return node === PARAGRAPH_END || (node.type === "element" && BLOCKS.test(node.tagName));
}

/** Calls `visitor` on each element, before those in it. unist-util-visit takes quadratic time on a node with many children. */
export function eachElement(parent: Root | Element, visitor: (element: Element, parent: Root | Element) => void): void {
  for (const child of parent.children) {
    if (child.type !== "element") continue;
    visitor(child, parent);
    eachElement(child, visitor);
  }
}

/** Wraps each run of text and inline elements in a paragraph. */
export function inParagraphs(content: readonly ElementContent[]): ElementContent[] {
  const blocks: ElementContent[] = [];
  let run: ElementContent[] = [];
  for (const node of [...content, PARAGRAPH_END]) {
    if (!isBlock(node)) {
      run.push(node);
      continue;
    }
    if (run.some((one) => one.type === "element" || (one.type === "text" && /\S/.test(one.value))))
      blocks.push({ type: "element", tagName: "p", properties: {}, children: run });
    run = [];
    if (node !== PARAGRAPH_END) blocks.push(node);
  }
  return blocks;
}
