import type { Element } from "hast";
import { h } from "hastscript";

const OPENING = /^\[!(note|tip|important|warning|caution)\][ \t]*(?:\n|$)/i;

/** A quotation whose first line is `[!NOTE]` or the like, as GitHub shows it. Undefined for any other element. */
export function asAlert(element: Element): Element | undefined {
  const first = element.tagName === "blockquote" ? element.children.find(({ type }) => type === "element") : undefined;
  if (first?.type !== "element" || first.tagName !== "p") return undefined;
  const [text, ...inline] = first.children;
  const opening = text?.type === "text" ? OPENING.exec(text.value) : null;
  // Other text on the marker's line makes it a plain quotation.
  if (opening === null || (!opening[0].endsWith("\n") && inline.length > 0)) return undefined;
  const kind = (opening[1] as string).toLowerCase();
  const rest = opening.input.slice(opening[0].length);
  return h(
    `div.alert.${kind}`,
    { ...element.properties, role: "note" },
    h("p.kind", kind.charAt(0).toUpperCase() + kind.slice(1)),
    rest === "" && inline.length === 0 ? [] : h("p", first.properties, rest, inline),
    element.children.filter((child) => child !== first),
  );
}
