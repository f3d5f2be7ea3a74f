import type { Element, ElementContent, Root } from "hast";
import { h } from "hastscript";
import type { Container, Slot, Slots } from "./slots.js";

/** The style sheet's class for each kind that is no plain note. */
const TONES: readonly (readonly [RegExp, string])[] = [
  [/^(?:warning|attention)$/, "warning"],
  [/^(?:caution|danger|error|failure|fail|bug)$/, "caution"],
  [/^(?:tip|hint|success|check|done)$/, "tip"],
];

function hasContent(node: ElementContent): boolean {
  return node.type === "element" || (node.type === "text" && /\S/.test(node.value));
}

function lastElement(nodes: readonly ElementContent[]): Element | undefined {
  const last = nodes.findLast(hasContent);
  return last?.type === "element" ? last : undefined;
}

/** The slot that a paragraph starts with, and what follows it. */
function leadOf(node: ElementContent | undefined, slots: Slots): [Slot, ElementContent[]] | undefined {
  const [first, ...rest] = node?.type === "element" && node.tagName === "p" ? node.children : [];
  const [slot, after] = (first?.type === "text" && slots.leading(first.value)) || [];
  return slot && [slot, [{ type: "text", value: after?.trimStart() ?? "" }, ...rest]];
}

/** Adds a container's element to its siblings, and gives the element that takes its content. */
function open(
  { type, name, isMarked, isBare }: Container,
  given: ElementContent[],
  siblings: ElementContent[],
  isInTabs: boolean,
): Element {
  const add = (element: Element, to = siblings): Element => to[to.push(element) - 1] as Element;
  const title = given.some(hasContent) ? given : name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, " ");
  const tone = TONES.find(([names]) => names.test(name))?.[1] ?? "note";
  const last = lastElement(siblings);
  if (type === "details") return add(h(`details.alert.${tone}`, { open: isMarked }, h("summary.kind", title)));
  if (type === "note") return add(h(`div.alert.${tone}`, { role: "note" }, isBare ? [] : h("p.kind", title)));
  if (type === "tabs") return add(h("div.tabs"));
  if (type === "tab") {
    const goesOn = !isMarked && String(last?.properties.className) === "tabs";
    const set = isInTabs ? siblings : (goesOn && last ? last : add(h("div.tabs"))).children;
    return add(h("div.tab", h("p.kind", given)), set);
  }
  const terms =
    last?.tagName === "p" ? siblings.splice(siblings.lastIndexOf(last), 1).map(() => h("dt", last.children)) : [];
  const before = lastElement(siblings);
  const list = before?.tagName === "dl" ? before : add(h("dl"));
  list.children.push(...terms);
  return add(h("dd"), list.children);
}

/** A tab without a label is named for the chunk in it. */
function nameTab({ properties, children: [label, ...content] }: Element, slots: Slots): void {
  if (String(properties.className) !== "tab" || label?.type !== "element" || label.children.some(hasContent)) return;
  const [slot] = leadOf(content.find(hasContent), slots) ?? [];
  label.children = [{ type: "text", value: slot?.kind === "part" ? slot.entry.chunk.name : "Tab" }];
}

/** Moves what lies between the paragraphs that open and end a container into an element for it. */
export function nestContainers(parent: Root | Element, slots: Slots): void {
  const top: ElementContent[] = [];
  const stack: Element[] = [];
  for (const node of parent.children as ElementContent[]) {
    const [slot, title = []] = leadOf(node, slots) ?? [];
    const around = stack.at(-1);
    const siblings = around?.children ?? top;
    if (slot?.kind !== "container") {
      if (node.type === "element") nestContainers(node, slots);
      siblings.push(node);
    } else if (slot.container) {
      stack.push(open(slot.container, title, siblings, String(around?.properties.className) === "tabs"));
    } else if (around) {
      nameTab(around, slots);
      stack.pop();
    }
  }
  parent.children = top;
}
