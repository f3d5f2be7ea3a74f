// Opens a reference in place. The page holds each part once, and copies are made as they are asked for.
import { type Fragments, PARTS_SUFFIX } from "../data.js";
import { element, load } from "./load.js";

/** The copy that each open reference shows. */
const openings = new WeakMap<Element, HTMLElement>();

export function openingOf(reference: Element): HTMLElement | undefined {
  return openings.get(reference);
}

/** A copy of the part at a URL, with its links made absolute. */
async function partAt(url: URL): Promise<Element | undefined> {
  const anchor = decodeURIComponent(url.hash.slice(1));
  const here = location.pathname.replace(/\/$/, "/index.html").replace(/(?<!\.html)$/, ".html");
  let part: Element | null | undefined;
  if (url.pathname === location.pathname || url.pathname === here) {
    part = document.getElementById(anchor)?.cloneNode(true) as Element | undefined;
  } else {
    const template = element("template");
    template.innerHTML = (await load<Fragments>(new URL(url.pathname + PARTS_SUFFIX, url)))?.[anchor] ?? "";
    part = template.content.firstElementChild;
  }
  for (const added of part?.querySelectorAll(".opening, button") ?? []) added.remove();
  for (const named of part?.querySelectorAll("[id]") ?? []) named.removeAttribute("id");
  for (const link of part?.querySelectorAll("[href]") ?? [])
    link.setAttribute("href", new URL(link.getAttribute("href") as string, url).href);
  return part ?? undefined;
}

/** The lines of all the parts of a chunk. Undefined if one cannot be had. */
async function linesFrom(first: URL): Promise<Element[] | undefined> {
  const lines: Element[] = [];
  for (let url: URL | undefined = first; url; ) {
    const part = await partAt(url);
    if (part === undefined) return undefined;
    for (const line of part.querySelectorAll(".line")) lines.push(line);
    const next = part.querySelector("a[rel=next]")?.getAttribute("href");
    url = next ? new URL(next) : undefined;
  }
  return lines;
}

async function toggle(button: HTMLElement, reference: HTMLAnchorElement): Promise<void> {
  const isOpen = button.ariaExpanded === "true";
  button.ariaExpanded = String(!isOpen);
  const lines = isOpen ? undefined : await linesFrom(new URL(reference.href));
  openings.get(reference)?.remove();
  openings.delete(reference);
  if (button.ariaExpanded === "false") return;
  if (lines === undefined) {
    reference.click();
    return;
  }
  const line = reference.closest(".line") as HTMLElement;
  const opening = element("span", { class: "opening" });
  for (const inner of lines) opening.append(inner);
  opening.style.marginLeft = `${(/^\s*/.exec(line.textContent ?? "")?.[0] ?? "").replaceAll("\t", "    ").length}ch`;
  addOpeners(opening);
  openings.set(reference, opening);
  line.after(opening);
}

/** Puts a button after each reference. It has no text, so a selection holds only code. */
export function addOpeners(within: ParentNode): void {
  for (const reference of within.querySelectorAll<HTMLAnchorElement>("a.reference")) {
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
