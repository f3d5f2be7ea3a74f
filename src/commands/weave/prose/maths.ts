import { warning } from "../../../../tangle/diagnostic.js";
import type { Place } from "../../../../tangle/document.js";
import { library } from "../../../platform/libraries.js";
import { type WeaveContext, warnOnce } from "../context.js";
import { Html, html } from "../html.js";
import { placeOfText } from "./places.js";
import type { Prose } from "./read.js";

const SPECIALS: Record<string, string> = {
  "\\": "\\textbackslash ",
  "^": "\\textasciicircum ",
  "~": "\\textasciitilde ",
};

function asTypewriter(text: string): string {
  return `\\texttt{${text.replace(/[\\^~{}$&#_%]/g, (mark) => SPECIALS[mark] ?? `\\${mark}`)}}`;
}

/** A formula as KaTeX sets it. One that it cannot set is shown as it was written. */
export function typeset(
  context: WeaveContext,
  { slots, document, macros }: Prose,
  written: string,
  displayMode: boolean,
): Html {
  const katex = library("katex");
  const source = slots
    .split(written)
    .map((piece) =>
      typeof piece === "string" ? piece : piece.kind === "code" ? asTypewriter(piece.code) : piece.written,
    );
  try {
    const options = { displayMode, macros: { "\\mbox": "\\text", ...macros }, strict: false, maxSize: 50 };
    const set = context.parses.get(
      `maths ${JSON.stringify([source, options])}`,
      () => new Html(katex.renderToString(source.join(""), options)),
    ) as Html;
    return displayMode ? html`<div class="wide" tabindex="0">${set}</div>` : set;
  } catch (thrown) {
    if (!(thrown instanceof katex.ParseError) && !(thrown instanceof RangeError)) throw thrown;
    const plain = slots.restore(written);
    const reason = "rawMessage" in thrown ? thrown.rawMessage : "it is nested too deeply";
    const message = `cannot render this formula, so its source is shown: ${reason}`;
    const placeOf = (): Place => placeOfText([document], "formula", plain);
    if (String(reason).startsWith("Undefined control sequence")) warnOnce(context, message, placeOf);
    else context.warnings.push(warning(message, placeOf()));
    return displayMode ? html`<pre tabindex="0"><code>${plain}</code></pre>` : html`<code>${plain}</code>`;
  }
}
