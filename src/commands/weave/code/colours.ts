import type { BundledLanguage } from "shiki";
import { type Chunk, reachedFrom } from "../../../../tangle/chunk.js";
import { expand } from "../../../../tangle/expand.js";
import { concatenate, copiesWithin, quotation } from "../../../../tangle/mapping/ranges.js";
import type { Expansion } from "../../../../tangle/mapping/spans.js";
import { isTestName } from "../../../../tangle/part.js";
import type { Entry } from "../../../project/cross-references.js";
import { allStagesOf, isInStage, type Project } from "../../../project/project.js";
import type { WeaveContext } from "../context.js";
import { MAX_SHOWN } from "../stage-files.js";
import { languageNamed, languageOfFile } from "./highlighter.js";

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

/** The text of some parts with nothing for their references, where expanding them might be past the limits. */
function unexpanded(entries: readonly Entry[]): Expansion {
  const lines = entries.flatMap(({ part: { document }, runs }) =>
    runs.map((segments) =>
      segments.flatMap(({ start, end, target }) => (target === undefined ? { document, start, end } : [])),
    ),
  );
  return concatenate(lines.flatMap((places) => [...places.map(quotation), "\n"]));
}

/** Code to highlight in one piece. If it is that of a stage, only the parts that are seen there take their colors from it. */
interface Sample {
  readonly chunk: Chunk;
  readonly expansion: Expansion;
  readonly stage?: Project;
}

function samplesOf({ project, references }: WeaveContext): Sample[] {
  const covered = new Set<Entry | undefined>();
  const whole = allStagesOf(project).flatMap((stage) => {
    const { graph, outputs, expandable } = stage.program;
    const files = new Set(outputs.map(({ chunk }) => chunk));
    const isRoot = (chunk: Chunk): boolean => files.has(chunk) || !chunk.isReferenced;
    const roots = graph.roots().filter((chunk) => isRoot(chunk) && references.entriesOf(chunk).length > 0);
    return expandable(roots, MAX_SHOWN).flatMap((chunk) => {
      const own = [...reachedFrom([chunk])].flatMap(({ parts }) => parts.filter((part) => isInStage(stage, part)));
      for (const { document, start } of own) covered.add(references.entryAt(document, start));
      return own.length > 0 ? { chunk, stage, expansion: expand(chunk) } : [];
    });
  });
  const rest = references.chunks.flatMap((chunk) => {
    const entries = references.entriesOf(chunk).filter((entry) => !covered.has(entry));
    return entries.length > 0 ? { chunk, expansion: unexpanded(entries) } : [];
  });
  // Backwards, so that the first use has the last word.
  return [...rest, ...whole.reverse()];
}

/** Highlights each root whole, since a chunk makes sense only where it is used, and notes the result by the documents' offsets. */
export async function colourCode(context: WeaveContext): Promise<void> {
  const { highlighter, notes, progress } = context;
  const expansions = samplesOf(context);
  for (const document of context.plain)
    notes.kindsIn(document).set(await highlighter.kindsOf(document.text, languageOfFile(document.path)));
  const total = expansions.reduce((sum, { expansion }) => sum + expansion.text.length, 0);
  let done = 0;
  const onBatch = (length: number): Promise<void> | undefined => {
    done += length;
    progress("Highlighting", done, total);
    return context.pause();
  };
  for (const { chunk, expansion, stage } of expansions) {
    const { text, spans } = expansion;
    const kinds = await highlighter.kindsOf(text, languageOfRoot(chunk, text), onBatch);
    for (const { start, end, document, offset } of [...copiesWithin(spans)].reverse())
      if (!stage || isInStage(stage, { document, start: offset }))
        notes.kindsIn(document).set(kinds.subarray(start, end), offset);
  }
}
