import { CHAPTERS_FILE, type Listed } from "../data.js";
import { element, load, OWN_FOLDER } from "./load.js";
import { isThisPage } from "./open.js";

/** What the reader chose, by a group's label. It outlasts an update of the page. */
const chosen = new Map<string, boolean>();

/** Gives each line that has deeper ones below it a button to fold those. */
function addFolding(list: Element): void {
  const items = [...list.children] as HTMLElement[];
  const depthOf = (item: HTMLElement): number => Number(item.dataset.depth ?? 0);
  const groups = items.flatMap((item, index) => {
    // A heading at the level of its pages holds those up to the next heading.
    const isHeading = item.querySelector(":scope > .group") !== null;
    const ends = (other: HTMLElement): boolean =>
      depthOf(other) < depthOf(item) ||
      (depthOf(other) === depthOf(item) && !(isFlat && !other.querySelector(":scope > .group")));
    const isFlat = isHeading && depthOf(items[index + 1] ?? item) === depthOf(item);
    const members: HTMLElement[] = [];
    for (let at = index + 1; items[at] && !ends(items[at] as HTMLElement); at++) members.push(items[at] as HTMLElement);
    const label = item.querySelector(":scope > :is(a, .group)")?.textContent ?? "";
    const isOpen = (): boolean => chosen.get(label) ?? true;
    return members.length > 0
      ? {
          item,
          members,
          label,
          isOpen,
          button: element("button", { type: "button", class: "fold", "aria-label": label }),
        }
      : [];
  });
  function show(): void {
    for (const item of items) item.hidden = false;
    for (const { button, members, isOpen } of groups) {
      button.ariaExpanded = String(isOpen());
      for (const member of isOpen() ? [] : members) member.hidden = true;
    }
  }
  for (const old of list.querySelectorAll(".fold")) old.remove();
  for (const { item, button, label, isOpen } of groups) {
    button.onclick = () => {
      chosen.set(label, !isOpen());
      show();
    };
    item.append(button);
  }
  show();
}

/** Marks the section that is being read, under "On this page". */
export function followScrolling(): void {
  function mark(): void {
    const links = [...document.querySelectorAll<HTMLAnchorElement>(".on-page a")];
    const topOf = ({ hash }: HTMLAnchorElement): number =>
      document.getElementById(decodeURIComponent(hash.slice(1)))?.getBoundingClientRect().top ?? Infinity;
    const current = links.findLast((link) => topOf(link) < innerHeight / 4);
    for (const link of links) link.classList.toggle("current", link === current);
  }
  addEventListener("scroll", mark, { passive: true });
  mark();
}

/** Lists all the documents of a large site, where the page has only its neighbours, and scrolls to the page's own. */
export async function completeSidebar(): Promise<void> {
  const lists = [...document.querySelectorAll(".documents:has(> .all)")];
  const chapters = lists.length > 0 ? await load<Listed[]>(new URL(CHAPTERS_FILE, OWN_FOLDER)) : undefined;
  for (const list of chapters ? lists : []) {
    const own = list.querySelector("li:has(> [aria-current])");
    const items = (chapters ?? []).map(([label, depth, href]) => {
      const url = href === null ? undefined : new URL(href, OWN_FOLDER);
      const name = url ? element("a", { href: url.href }, label) : element("span", { class: "group" }, label);
      return own && url && isThisPage(url) ? own : element("li", { "data-depth": String(depth) }, name);
    });
    list.replaceChildren(...items);
  }
  for (const list of document.querySelectorAll(".documents")) addFolding(list);
  const side = document.querySelector(".side");
  const top = side?.querySelector("[aria-current]")?.getBoundingClientRect().top ?? 0;
  if (side && top > innerHeight * 0.7) side.scrollTop += top - innerHeight / 3;
}
