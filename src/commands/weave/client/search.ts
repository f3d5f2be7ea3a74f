import { type Found, SEARCH_FILE } from "../data.js";
import { element, load, OWN_FOLDER } from "./load.js";

const MAX_RESULTS = 30;
const BEFORE = 40;
const AFTER = 110;

/** Higher is better. 0 if a word is missing. */
function scoreOf([title, , , text]: Found, words: readonly string[]): number {
  const name = title.toLowerCase();
  const rest = words.filter((word) => !name.includes(word));
  const body = rest.length > 0 ? text.toLowerCase() : "";
  if (!rest.every((word) => body.includes(word))) return 0;
  const phrase = words.join(" ");
  const isExact = name.replace(/[⟨⟩]/g, "") === phrase;
  return 1 + Number(body.includes(phrase)) + 2 * (words.length - rest.length) + (isExact ? 100 : 0);
}

function excerptOf(text: string, words: readonly string[]): (string | Node)[] {
  const lower = text.toLowerCase();
  const word = [words.join(" "), ...words].find((one) => lower.includes(one));
  if (word === undefined) return [text.slice(0, AFTER)];
  const start = lower.indexOf(word);
  const end = start + word.length;
  return [
    (start > BEFORE ? "…" : "") + text.slice(Math.max(0, start - BEFORE), start),
    element("mark", {}, text.slice(start, end)),
    text.slice(end, end + AFTER) + (end + AFTER < text.length ? "…" : ""),
  ];
}

function resultOf([title, href, kind, text]: Found, words: readonly string[]): HTMLElement {
  const head = element("span", {}, element("strong", {}, title), " ", element("small", {}, kind));
  return element(
    "li",
    {},
    element(
      "a",
      { href: new URL(href, OWN_FOLDER).href },
      head,
      element("span", { class: "excerpt" }, ...excerptOf(text, words)),
    ),
  );
}

/** Adds the search box. `/` goes to it, the arrows go through the results, and Enter takes the first. */
export function addSearch(): void {
  const input = element("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": "Search",
    autocomplete: "off",
    spellcheck: "false",
  });
  const status = element("p", { role: "status" });
  const list = element("ul");
  const panel = element("div", { class: "results", hidden: "" }, status, list);
  const form = element("form", { role: "search" }, input, panel);
  document.querySelector("header.bar")?.append(form);

  async function search(): Promise<void> {
    const records = (await load<Found[]>(new URL(SEARCH_FILE, OWN_FOLDER))) ?? [];
    const words = input.value.toLowerCase().match(/\S+/g) ?? [];
    const scored =
      words.length === 0
        ? []
        : records.map((record) => ({ record, score: scoreOf(record, words) })).filter(({ score }) => score > 0);
    const best = scored.sort((a, b) => b.score - a.score).slice(0, MAX_RESULTS);
    list.replaceChildren(...best.map(({ record }) => resultOf(record, words)));
    status.textContent = scored.length === 1 ? "1 result" : `${scored.length || "No"} results`;
    panel.hidden = words.length === 0;
  }

  input.oninput = search;
  input.onfocus = search;
  form.onsubmit = async (event) => {
    event.preventDefault();
    await search();
    list.querySelector("a")?.click();
  };
  form.onkeydown = (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") panel.hidden = true;
    if (step === undefined) return;
    event.preventDefault();
    stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
  };
  document.addEventListener("click", ({ target }) => {
    if (target !== input) panel.hidden = true;
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || (event.target as Element).matches("input, textarea")) return;
    event.preventDefault();
    input.focus();
  });
}
