import { type Found, SEARCH_FILE } from "../data.js";
import { element, load, OWN_FOLDER } from "./load.js";
import { withWords } from "./marks.js";

const MAX_RESULTS = 30;
const BEFORE = 40;
const AFTER = 110;

const DECLARING = /\b(?:function|class|interface|type|enum|const|let|var|def|fn|func|struct) \*?$/;

/** `<<name>>` and `name()` mean the name. */
function wordsOf(query: string): string[] {
  const bare = query.toLowerCase().replace(/<<|>>|[⟨⟩`]|(?<=\w)\(\)?(?=\s|$)/g, " ");
  return bare.match(/\S+/g) ?? query.match(/\S+/g) ?? [];
}

/** The offsets at which a text has a word, and not only a part of a longer one. */
function wholeWords(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + 1))
    if (!/[\p{L}\p{N}_]/u.test((text[at - 1] ?? "") + (text[at + word.length] ?? ""))) offsets.push(at);
  return offsets;
}

/** Higher is better: a title first, then a definition, and then a use. 0 if a word is missing. */
function scoreOf([title, , , text]: Found, words: readonly string[]): number {
  const name = title.toLowerCase().replace(/[⟨⟩]/g, "");
  const body = words.every((word) => name.includes(word)) ? "" : text.toLowerCase();
  const scores = words.map((word) => {
    if (name.includes(word)) return wholeWords(name, word).length > 0 ? 20 : 8;
    const uses = wholeWords(body, word);
    if (uses.some((at) => DECLARING.test(body.slice(Math.max(0, at - 12), at)))) return 10;
    return body.includes(word) ? 1 + Math.min(uses.length, 4) / 2 : 0;
  });
  const phrase = words.join(" ");
  const bonus = name.replace(/\(\)$/, "") === phrase ? 100 : Number(name.includes(phrase) || body.includes(phrase));
  return scores.includes(0) ? 0 : scores.reduce((sum, one) => sum + one, bonus);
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
      { href: withWords(new URL(href, OWN_FOLDER), words) },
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
    const words = wordsOf(input.value);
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
