// A block of code is one tab stop, and its Copy button another. From the block, the arrow keys reach its names and links.

const INNER = ".chunk :is(a[href], [data-type], [tabindex], .opener, input):not(pre)";

export function skipInsideCode(within: ParentNode): void {
  for (const stop of within.querySelectorAll<HTMLElement>(INNER)) stop.tabIndex = -1;
}

/** The nearest stop on a line above or below. */
function onOtherLine(stops: readonly HTMLElement[], from: HTMLElement): HTMLElement | undefined {
  const { top, height } = from.getBoundingClientRect();
  return stops.find((stop) => Math.abs(stop.getBoundingClientRect().top - top) > height / 2);
}

export function addCodeKeys(): void {
  document.addEventListener("keydown", (event) => {
    const { key, altKey, ctrlKey, metaKey, shiftKey } = event;
    const target = event.target as HTMLElement;
    const figure = target.closest?.("figure.chunk");
    const block = figure?.querySelector("pre");
    if (!figure || !block || altKey || ctrlKey || metaKey || shiftKey || !/^(?:Arrow|Enter|Escape)/.test(key)) return;
    const stops = [...figure.querySelectorAll<HTMLElement>(INNER)].filter((stop) => stop.offsetParent !== null);
    const at = stops.indexOf(target);
    const first = stops.find((stop) => block.contains(stop)) ?? stops[0];
    const canScroll = block.scrollLeft + block.clientWidth < block.scrollWidth - 1;
    const inner: Record<string, () => HTMLElement | undefined> = {
      ArrowRight: () => stops[at + 1],
      ArrowLeft: () => stops[at - 1],
      ArrowDown: () => onOtherLine(stops.slice(at + 1), target),
      ArrowUp: () => onOtherLine(stops.slice(0, at).reverse(), target),
      Escape: () => block,
    };
    const enters = target === block && (key === "Enter" || (key === "ArrowRight" && !canScroll));
    const next = enters ? first : at === -1 ? undefined : inner[key]?.();
    if (next === undefined) return;
    event.preventDefault();
    next.focus();
  });
}
