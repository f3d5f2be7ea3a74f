import { element } from "./load.js";

const selectors = new WeakMap<Element, () => void>();

/** Turns each set of titled blocks into tabs. Without scripts, and on paper, all are shown. */
export function addTabs(within: ParentNode): void {
  for (const set of within.querySelectorAll(".tabs:not(.live)")) {
    const panels = [...set.querySelectorAll<HTMLElement>(":scope > .tab")];
    const labels = panels.map((panel) => panel.firstElementChild?.textContent ?? "");
    const buttons = labels.map((label) => element("button", { type: "button", role: "tab" }, label));
    const select = (chosen: number): void => {
      for (const [index, button] of buttons.entries()) {
        button.ariaSelected = String(index === chosen);
        button.tabIndex = index === chosen ? 0 : -1;
        panels[index]?.classList.toggle("chosen", index === chosen);
      }
    };
    for (const [index, button] of buttons.entries()) {
      const panel = Object.assign(panels[index] as HTMLElement, { role: "tabpanel", ariaLabel: labels[index] });
      selectors.set(panel, () => select(index));
      button.onclick = () => select(index);
      button.onkeydown = ({ key }) => {
        const step = { ArrowLeft: buttons.length - 1, ArrowRight: 1 }[key];
        const next = step === undefined ? undefined : buttons[(index + step) % buttons.length];
        next?.click();
        next?.focus();
      };
    }
    select(0);
    set.classList.add("live");
    if (buttons.length > 0) set.prepend(element("div", { role: "tablist" }, ...buttons));
  }
}

/** Chooses the tabs, and opens the collapsed blocks, that hold an element. */
export function reveal(target: Element): void {
  for (let at: Element | null = target; at; at = at.parentElement) {
    selectors.get(at)?.();
    if (at instanceof HTMLDetailsElement) at.open = true;
  }
  const whole = target.closest(".far")?.closest(".diff")?.querySelector<HTMLInputElement>(".switch input");
  if (whole) whole.checked = true;
}

/** Shows the place that the URL names. */
export function showTarget(): void {
  const target = document.querySelector(":target") ?? document.getElementById(location.hash.slice(1));
  if (!target?.closest(".tab, details")) return;
  reveal(target);
  target.scrollIntoView();
}
