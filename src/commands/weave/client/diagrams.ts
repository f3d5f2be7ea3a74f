import { DRAWN, MERMAID_FILE } from "../data.js";
import { element, OWN_FOLDER } from "./load.js";
import { isDark } from "./theme.js";

interface Mermaid {
  initialize(settings: object): void;
  render(id: string, source: string): Promise<{ svg: string }>;
}

/** Settings that a diagram's own directives cannot change. */
const FIXED = [
  "secure",
  "securityLevel",
  "startOnLoad",
  "maxTextSize",
  "maxEdges",
  "suppressErrorRendering",
  "htmlLabels",
];

let loading: Promise<Mermaid | undefined> | undefined;
let queue = Promise.resolve();
let count = 0;

function loadMermaid(): Promise<Mermaid | undefined> {
  loading ??= new Promise((resolve) => {
    const script = element("script", { src: new URL(MERMAID_FILE, OWN_FOLDER).href });
    script.onload = script.onerror = () => resolve(Reflect.get(window, "mermaid"));
    document.head.append(script);
  });
  return loading;
}

async function draw(): Promise<void> {
  const theme = isDark() ? "dark" : "neutral";
  const figures = [...document.querySelectorAll<HTMLElement>("figure.diagram")].filter(
    ({ dataset }) => dataset.theme !== theme,
  );
  const mermaid = figures.length > 0 ? await loadMermaid() : undefined;
  if (mermaid === undefined) return;
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: "strict",
    htmlLabels: false,
    suppressErrorRendering: true,
    secure: FIXED,
    theme,
  });
  for (const figure of figures) {
    const source = figure.querySelector("pre") as HTMLElement;
    const shown = element("div");
    try {
      shown.innerHTML = (await mermaid.render(`litmap-diagram-${++count}`, source.textContent ?? "")).svg;
      source.hidden = true;
    } catch (thrown) {
      shown.append(element("p", { class: "fault" }, `This diagram cannot be drawn: ${(thrown as Error).message}`));
    }
    figure.replaceChildren(source, shown);
    figure.dataset.theme = theme;
  }
}

/** Draws each diagram that is not yet drawn in the present theme. Its source stays where that fails. */
export function drawDiagrams(): void {
  queue = queue.then(draw);
  Reflect.set(window, DRAWN, queue);
}
