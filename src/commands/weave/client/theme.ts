import { element } from "./load.js";

const KEY = "litmap-theme";
const { dataset } = document.documentElement;

const PREFERS_DARK = matchMedia("(prefers-color-scheme: dark)");

export function isDark(): boolean {
  return dataset.scheme === undefined ? PREFERS_DARK.matches : dataset.scheme === "dark";
}

/** A browser may refuse storage, and the choice then lasts as long as the page. */
function withStorage(use: (storage: Storage) => unknown): void {
  try {
    use(localStorage);
  } catch {}
}

export function restoreTheme(): void {
  withStorage((storage) => storage.getItem(KEY) && Object.assign(dataset, { scheme: storage.getItem(KEY) }));
}

export function addThemeSwitch(onChange: () => void): void {
  const button = element("button", {
    type: "button",
    class: "theme",
    "aria-label": "Dark theme",
    title: "Switch between light and dark",
  });
  const changed = (): void => {
    button.ariaPressed = String(isDark());
    onChange();
  };
  button.onclick = () => {
    const scheme = isDark() ? "light" : "dark";
    dataset.scheme = scheme;
    withStorage((storage) => storage.setItem(KEY, scheme));
    changed();
  };
  PREFERS_DARK.addEventListener("change", changed);
  addEventListener("pageshow", () => {
    restoreTheme();
    changed();
  });
  document.querySelector("header.bar")?.append(button);
}
