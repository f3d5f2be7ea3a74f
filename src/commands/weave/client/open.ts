// Opens a reference in place. The page holds each part once, and copies are made as they are asked for.

import { type Fragments, PARTS_SUFFIX } from "../data.js";
import { skipInsideCode } from "./keyboard.js";
import { element, load } from "./load.js";

/** The copy that each open reference shows. */
const openings = new WeakMap<Element, HTMLElement>();

export function openingOf(reference: Element): HTMLElement | undefined {
  return openings.get(reference);
}

export function isThisPage({ pathname }: URL): boolean {
  return [location.pathname, location.pathname.replace(/\/$/, "/index.html").replace(/(?<!\.html)$/, ".html")].includes(
    pathname,
  );
}

/** A copy of the part at a URL, with its links made absolute. */
async function partAt(url: URL): Promise<Element | undefined> {
  const anchor = decodeURIComponent(url.hash.slice(1));
  let part: Element | null | undefined;
  if (isThisPage(url)) {
    part = document.getElementById(anchor)?.cloneNode(true) as Element | undefined;
  } else {
    const template = element("template");
    template.innerHTML = (await load<Fragments>(new URL(url.pathname + PARTS_SUFFIX, url)))?.[anchor] ?? "";
    part = template.content.querySelector("figure");
  }
  for (const added of part?.querySelectorAll(".opening, button") ?? []) added.remove();
  for (const named of part?.querySelectorAll("[id]") ?? []) named.removeAttribute("id");
  for (const link of part?.querySelectorAll("[href]") ?? [])
    link.setAttribute("href", new URL(link.getAttribute("href") as string, url).href);
  return part ?? undefined;
}

/** The lines of all the parts that a chunk has at the stage of the code around a reference. Undefined if one cannot be had. */
async function linesFrom(reference: HTMLAnchorElement): Promise<Element[] | undefined> {
  const stage = Number(reference.closest("figure")?.dataset.stage ?? Infinity);
  const lines: Element[] = [];
  for (let url: URL | undefined = new URL(reference.href); url; ) {
    const part = await partAt(url);
    if (part === undefined) return undefined;
    if (Number(part.getAttribute("data-stage")) > stage) break;
    if (part.matches(".diff")) lines.length = 0;
    for (const line of part.querySelectorAll(".line")) lines.push(line);
    const next = (part.querySelector("a[rel=next]") ?? part.querySelector("a.later"))?.getAttribute("href");
    url = next ? new URL(next) : undefined;
  }
  return lines;
}

async function toggle(button: HTMLElement, reference: HTMLAnchorElement): Promise<void> {
  const isOpen = button.ariaExpanded === "true";
  button.ariaExpanded = String(!isOpen);
  const lines = isOpen ? undefined : await linesFrom(reference);
  openings.get(reference)?.remove();
  openings.delete(reference);
  if (button.ariaExpanded === "false") return;
  if (lines === undefined) {
    reference.click();
    return;
  }
  show(reference, lines);
}

function show(reference: Element, lines: readonly Element[]): HTMLElement {
  const line = reference.closest(".line") as HTMLElement;
  const opening = element("span", { class: "opening" });
  for (const inner of lines) opening.append(inner);
  opening.style.marginLeft = `${(/^\s*/.exec(line.textContent ?? "")?.[0] ?? "").replaceAll("\t", "    ").length}ch`;
  addOpeners(opening);
  openings.set(reference, opening);
  line.after(opening);
  skipInsideCode(opening);
  return opening;
}

/** The references that are open, each with those that are open inside it. */
type Opened = ReadonlyMap<string, Opened>;

/** The references of some lines, each with a key that outlasts edits: its part, its target, and its number among such. */
function referencesIn(within: Element): [string, HTMLAnchorElement][] {
  const counts = new Map<string, number>();
  const lines = within.matches(".opening") ? ":scope > .line" : "figure > pre > code > .line";
  return Array.from(within.querySelectorAll<HTMLAnchorElement>(`${lines} > a.reference`), (reference) => {
    const key = `${reference.closest("figure")?.id} ${reference.href}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return [`${key} ${counts.get(key)}`, reference];
  });
}

export function openWithin(within: Element): Opened {
  return new Map(
    referencesIn(within).flatMap(([key, reference]) => {
      const opening = openings.get(reference);
      return opening ? [[key, openWithin(opening)] as const] : [];
    }),
  );
}

/** Opens the same references again, with the code that their chunks have now. */
export async function openAgain(within: Element, opened: Opened): Promise<void> {
  for (const [key, reference] of opened.size > 0 ? referencesIn(within) : []) {
    const inner = opened.get(key);
    const lines = inner && (await linesFrom(reference));
    if (inner === undefined || lines === undefined) continue;
    openings.get(reference)?.remove();
    reference.nextElementSibling?.setAttribute("aria-expanded", "true");
    await openAgain(show(reference, lines), inner);
  }
}

/** Puts a button after each reference. It has no text, so a selection holds only code. */
export function addOpeners(within: ParentNode): void {
  for (const reference of within.querySelectorAll<HTMLAnchorElement>("a.reference")) {
    if (reference.nextElementSibling?.matches(".opener")) continue;
    const name = reference.textContent?.slice(2, -2);
    const button = element("button", {
      type: "button",
      class: "opener",
      "aria-expanded": "false",
      "aria-label": `Open ${name} here`,
      title: "Open here",
    });
    button.onclick = () => toggle(button, reference);
    reference.after(button);
  }
}
