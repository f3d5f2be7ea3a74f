import { type Fragments, HOVERS_FILE } from "../data.js";
import { element, load, OWN_FOLDER } from "./load.js";

const ID = "litmap-hover";
/** Time for the pointer to come to rest on a name, or to get from it to its hover. */
const DELAY_MS = 150;
const MARGIN = 8;

/** Shows the type of the name that has the pointer or the focus. */
export function addHovers(): void {
  const tip = element("div", { id: ID, role: "tooltip", hidden: "" });
  document.body.append(tip);
  let current: HTMLElement | undefined;
  let timer = 0;

  async function show(name: HTMLElement | undefined): Promise<void> {
    current?.removeAttribute("aria-describedby");
    current = name;
    const markup = name && (await load<Fragments>(new URL(HOVERS_FILE, OWN_FOLDER)))?.[name.dataset.type as string];
    if (current !== name) return;
    tip.hidden = !markup;
    if (!name || !markup) return;
    tip.innerHTML = markup;
    name.setAttribute("aria-describedby", ID);
    tip.style.left = "0";
    const { left, top, bottom } = name.getBoundingClientRect();
    const fitsBelow = bottom + tip.offsetHeight + MARGIN < innerHeight;
    tip.style.left = `${scrollX + Math.max(MARGIN, Math.min(left, document.documentElement.clientWidth - tip.offsetWidth - MARGIN))}px`;
    tip.style.top = `${scrollY + (fitsBelow ? bottom + 4 : top - tip.offsetHeight - 4)}px`;
  }

  const nameAt = ({ target }: Event): HTMLElement | undefined =>
    (target as Element).closest?.<HTMLElement>("[data-type]") ?? undefined;
  document.addEventListener("pointerover", (event) => {
    clearTimeout(timer);
    const name = nameAt(event);
    const isHeld = name === undefined && current?.matches(":focus-visible");
    if (!isHeld && !tip.contains(event.target as Node)) timer = setTimeout(() => show(name), DELAY_MS);
  });
  document.addEventListener("focusin", (event) => {
    clearTimeout(timer);
    void show(nameAt(event));
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && show(undefined));
}
