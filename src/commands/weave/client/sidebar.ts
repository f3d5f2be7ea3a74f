import { CHAPTERS_FILE, type Listed } from "../data.js";
import { element, load, OWN_FOLDER } from "./load.js";
import { isThisPage } from "./open.js";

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
  const side = document.querySelector(".side");
  const top = side?.querySelector("[aria-current]")?.getBoundingClientRect().top ?? 0;
  if (side && top > innerHeight * 0.7) side.scrollTop += top - innerHeight / 3;
}
