import { element } from "./load.js";
import { openingOf } from "./open.js";

const SHOWN_MS = 1500;

/** The code as it is shown: an open reference gives its lines, indented as a tangle would, and a closed one itself. */
function codeOf(container: Element): string {
  const lines = Array.from(container.querySelectorAll(":scope > .line"), (line) => {
    let text = "";
    for (const node of line.childNodes) {
      const opening = node instanceof Element ? openingOf(node) : undefined;
      const indent = text.slice(text.lastIndexOf("\n") + 1).replace(/[^\t]/gu, " ");
      text += opening
        ? codeOf(opening)
            .replace(/\n$/, "")
            .replace(/\n(?=.)/g, `\n${indent}`)
        : node.textContent;
    }
    return text;
  });
  return lines.join("");
}

export function addCopiers(): void {
  for (const chunk of document.querySelectorAll("figure.chunk")) {
    if (chunk.querySelector(":scope > figcaption > .copier")) continue;
    const button = element("button", { type: "button", class: "copier", "aria-live": "polite" }, "Copy");
    button.onclick = async () => {
      const copy = async (): Promise<void> =>
        navigator.clipboard.writeText(codeOf(chunk.querySelector("pre > code") as Element));
      button.textContent = await copy().then(
        () => "Copied",
        () => "Cannot copy",
      );
      setTimeout(() => button.replaceChildren("Copy"), SHOWN_MS);
    };
    chunk.querySelector("figcaption")?.append(button);
  }
}
