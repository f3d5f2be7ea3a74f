// In a watch, a page catches up with its file in place. Blocks that are the same stay, with all that a reader did to them.
import { forgetLoaded } from "./load.js";
import { openAgain, openWithin } from "./open.js";

const LINE_ID = / id="L\d+"/g;

/** The markup that each block was served with, less the numbers of its lines, which any edit above it changes. */
const served = new WeakMap<Element, string>();

function markupOf(block: Element): string {
  return block.outerHTML.replace(LINE_ID, "");
}

/** Call this before the script changes the page. */
export function noteServed(): void {
  for (const block of document.querySelectorAll("article > *, .side > *")) served.set(block, markupOf(block));
}

function renumber(block: Element, fresh: Element): void {
  const lines = fresh.querySelectorAll(".line[id]");
  if (lines.length === 0) return;
  for (const [index, line] of block.querySelectorAll(".line[id]").entries()) {
    const id = lines[index]?.id ?? "";
    if (line.id !== id) line.id = id;
  }
}

/** Gives a parent the blocks of another. */
function patch(parent: Element, fresh: Element): void {
  const unused = new Map<string | undefined, Element[]>();
  for (const block of [...parent.children].reverse()) {
    const markup = served.get(block);
    if (!unused.get(markup)?.push(block)) unused.set(markup, [block]);
  }
  const blocks = Array.from(fresh.childNodes, (node) => {
    if (!(node instanceof Element)) return /\S/.test(node.textContent ?? "") ? [node] : [];
    const markup = markupOf(node);
    const same = unused.get(markup)?.pop();
    if (same) renumber(same, node);
    else served.set(node, markup);
    return [same ?? node];
  }).flat();
  const kept = new Set(blocks);
  for (const node of [...parent.childNodes]) if (!kept.has(node)) node.remove();
  let next = parent.firstChild;
  for (const block of blocks) {
    if (block === next) next = block.nextSibling;
    else parent.insertBefore(block, next);
  }
}

/** Gives a function that scrolls the page back to where the reader was, whatever has changed above. */
function holdPlace(article: Element): () => void {
  const blocks = [...article.children];
  const first = blocks.findIndex((block) => block.getBoundingClientRect().bottom > 0);
  const marks =
    scrollY === 0
      ? []
      : blocks.slice(first, first + 20).map((block) => ({ block, top: block.getBoundingClientRect().top }));
  const before = scrollY;
  return () => {
    // A block that was edited has been replaced by one with the same id.
    const now = marks.map(({ block, top }) => ({
      block: block.isConnected ? block : document.getElementById(block.id),
      top,
    }));
    const mark = now.find(({ block }) => block);
    scrollTo(scrollX, mark?.block ? scrollY + mark.block.getBoundingClientRect().top - mark.top : before);
  };
}

/** Makes the page show `markup`. `enliven` adds the script's controls to what lacks them. */
export async function update(markup: string, enliven: () => void): Promise<void> {
  const fresh = new DOMParser().parseFromString(markup, "text/html");
  const [article, next] = [document, fresh].map((page) => page.querySelector("article")) as [Element, Element | null];
  if (next === null) return;
  forgetLoaded();
  document.title = fresh.title;
  const sheets = Array.from(document.querySelectorAll("link"), (link) => link.getAttribute("href"));
  for (const link of fresh.querySelectorAll("head > link"))
    if (!sheets.includes(link.getAttribute("href"))) document.head.prepend(link);
  const policy = "meta[http-equiv]";
  if (!document.querySelector(policy)) document.head.append(...fresh.querySelectorAll(policy));
  const [opened, restore] = [openWithin(article), holdPlace(article)];
  const unfolded = Array.from(article.querySelectorAll(".collapsed[open] > .chunk"), ({ id }) => id);
  const whole = Array.from(article.querySelectorAll(".diff:has(.switch :checked)"), ({ id }) => id);
  patch(article, next);
  patch(document.querySelector(".side") as Element, fresh.querySelector(".side") as Element);
  for (const selector of [".brand", ".folded > .documents", ".on-page", ".folded.sections"])
    document.querySelector(selector)?.replaceWith(fresh.querySelector(selector) ?? "");
  document.querySelector(".turns")?.remove();
  article.after(...fresh.querySelectorAll(".turns"));
  for (const id of unfolded) document.getElementById(id)?.parentElement?.setAttribute("open", "");
  for (const id of whole) document.getElementById(id)?.querySelector(".switch input")?.setAttribute("checked", "");
  enliven();
  await openAgain(article, opened);
  restore();
}
