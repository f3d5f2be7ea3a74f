import type { BundledLanguage } from "shiki";
import { type Chunk, reachedFrom } from "../../../../tangle/chunk.js";
import { expand } from "../../../../tangle/expand.js";
import { MIB } from "../../../../tangle/limits.js";
import { concatenate, copiesWithin, quotation } from "../../../../tangle/mapping/ranges.js";
import type { Expansion } from "../../../../tangle/mapping/spans.js";
import { isTestName } from "../../../../tangle/part.js";
import type { WeaveContext } from "../context.js";
import { languageNamed, languageOfFile } from "./highlighter.js";

/** Bytes of expanded code. A few lines can expand to far more than anyone reads, or Shiki gets through. */
export const MAX_SHOWN = 32 * MIB;

/** For code that names no language, as noweb's `*` does not. */
const SIGNS: readonly (readonly [RegExp, BundledLanguage])[] = [
  [/^#\s*(?:include|define)\b/m, "c"],
  [
    /^(?:import|export)\b.*(?:["'{]|=>)|\b(?:const|let) [\w$]+(?:: .*)? = .*;$(?![\s\S]*\bbegin\b)|\bconsole\.log\(/m,
    "ts",
  ],
  [/^#!.*\b(?:ba)?sh\b/, "sh"],
  [/^\s*def \w+\(.*\):$/m, "python"],
  [/^program \W?\w+.*;$/m, "pascal"],
];

export function languageOfRoot({ parts, name }: Chunk, text: string): BundledLanguage | undefined {
  const file = parts.find((part) => part.file)?.file?.path ?? name.replace(/^\[\[(.*)\]\]$/, "$1");
  const named = languageNamed(parts.find((part) => part.language)?.language);
  // A fence often says ts for a .tsx file.
  if (/\.[jt]sx$/.test(file)) return "tsx";
  if (named || parts.some((part) => part.language)) return named;
  if (isTestName(name)) return "ts";
  return languageOfFile(file) ?? SIGNS.find(([sign]) => sign.test(text.slice(0, 20_000)))?.[1];
}

/** The text of a chunk with nothing for its references, where expanding it might be past the limits. */
function unexpanded(context: WeaveContext, chunk: Chunk): Expansion {
  const lines = context.references
    .entriesOf(chunk)
    .flatMap(({ part: { document }, runs }) =>
      runs.map((segments) =>
        segments.flatMap(({ start, end, target }) => (target === undefined ? { document, start, end } : [])),
      ),
    );
  return concatenate(lines.flatMap((places) => [...places.map(quotation), "\n"]));
}

/** Highlights each root whole, since a chunk makes sense only where it is used, and notes the result by the documents' offsets. */
export async function colourCode(context: WeaveContext): Promise<void> {
  const { project, references, highlighter, notes, progress } = context;
  const outputs = new Set(project.program.outputs.map(({ chunk }) => chunk));
  const roots = references.chunks.filter((chunk) => outputs.has(chunk) || !chunk.isReferenced);
  const whole = project.program.expandable(roots, MAX_SHOWN);
  const reached = reachedFrom(whole);
  const expansions = [
    ...references.chunks
      .filter((chunk) => !reached.has(chunk))
      .map((chunk) => ({ chunk, expansion: unexpanded(context, chunk) })),
    ...whole.map((chunk) => ({ chunk, expansion: expand(chunk) })).reverse(),
  ];
  const total = expansions.reduce((sum, { expansion }) => sum + expansion.text.length, 0);
  let done = 0;
  const onBatch = (length: number): Promise<void> | undefined => {
    done += length;
    progress("Highlighting", done, total);
    return context.pause();
  };
  // Backwards, so that the first use has the last word.
  for (const {
    chunk,
    expansion: { text, spans },
  } of expansions) {
    const kinds = await highlighter.kindsOf(text, languageOfRoot(chunk, text), onBatch);
    for (const { start, end, document, offset } of [...copiesWithin(spans)].reverse())
      notes.kindsIn(document).set(kinds.subarray(start, end), offset);
  }
}
