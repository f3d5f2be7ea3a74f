// The page that a search result opens marks the words, and shows the first of them.
import { element } from "./load.js";
import { reveal } from "./tabs.js";

const PARAMETER = "find";

export function withWords(url: URL, words: readonly string[]): string {
  url.searchParams.set(PARAMETER, words.join(" "));
  return url.href;
}

/** The text from an element on, up to the next heading. That of a chunk, or of a name in one, ends with it. */
function textsFrom(start: Element, article: Element): Text[] {
  const isSection = start === article || start.matches("h1, h2, h3, h4, h5, h6");
  const walker = document.createTreeWalker(isSection ? article : start, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  walker.currentNode = start;
  const texts: Text[] = [];
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node instanceof Element && node.matches("h2, h3, h4, h5, h6")) break;
    if (node instanceof Text && !node.parentElement?.closest(".unseen, .removed, .katex-mathml, button, svg"))
      texts.push(node);
  }
  return texts;
}

/** A word may lie in several nodes, as in code with colors. Gives the marks in order. */
function mark(texts: readonly Text[], words: readonly string[]): HTMLElement[] {
  const escaped = words.map((word) =>
    word.replace(/[^\p{L}\p{N}]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`),
  );
  const matches = [
    ...texts
      .map(({ data }) => data)
      .join("")
      .matchAll(new RegExp(escaped.join("|"), "giu")),
  ];
  let offset = 0;
  return texts.flatMap((text) => {
    const [from, to] = [offset, offset + text.length];
    offset = to;
    const own = matches.filter(({ index, 0: word }) => index < to && index + word.length > from);
    const marks = own.reverse().map(({ index, 0: word }) => {
      const [range, made] = [new Range(), element("mark", { class: "found" })];
      range.setStart(text, Math.max(index, from) - from);
      range.setEnd(text, Math.min(index + word.length, to) - from);
      range.surroundContents(made);
      return made;
    });
    return marks.reverse();
  });
}

export function markFound(): void {
  const url = new URL(location.href);
  const words = url.searchParams.get(PARAMETER)?.match(/\S+/g);
  const article = document.querySelector("article");
  if (!words || !article) return;
  const start = document.getElementById(decodeURIComponent(url.hash.slice(1))) ?? article;
  const [first] = mark(textsFrom(start, article), words);
  const show = (): void => {
    reveal(first ?? start);
    first?.scrollIntoView({ block: "center", inline: "nearest" });
  };
  show();
  // The browser scrolls to the fragment once more when the page has loaded.
  addEventListener("load", () =>
    requestAnimationFrame(() => {
      show();
      url.searchParams.delete(PARAMETER);
      history.replaceState(null, "", url);
    }),
  );
}
